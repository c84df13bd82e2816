#include "limits/heap.hpp"

#include <atomic>
#include <cstdint>
#include <cstdlib>
#include <new>

namespace alldiff::testing {
namespace {

std::atomic<std::size_t> allocated = 0;
std::atomic<std::size_t> blocks = 0;
std::atomic<std::size_t> allocation_limit = SIZE_MAX;

}  // namespace

std::size_t bytes_allocated() { return allocated; }
std::size_t blocks_allocated() { return blocks; }

AllocationCap::AllocationCap(std::size_t bytes) { allocation_limit = allocated + bytes; }
AllocationCap::~AllocationCap() { allocation_limit = SIZE_MAX; }

}  // namespace alldiff::testing

void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
  using namespace alldiff::testing;
  if (size > allocation_limit - allocated) return nullptr;
  allocated += size;
  ++blocks;
  return std::malloc(size == 0 ? 1 : size);
}

void* operator new(std::size_t size) {
  if (void* block = operator new(size, std::nothrow)) return block;
  throw std::bad_alloc();
}

void operator delete(void* block) noexcept { std::free(block); }
void operator delete(void* block, std::size_t /*size*/) noexcept { std::free(block); }
