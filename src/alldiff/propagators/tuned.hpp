#pragma once

#include "alldiff/engine/engine.hpp"
#include "alldiff/support/dispatch.hpp"

namespace alldiff::engine {

#ifdef __x86_64__
template <class P>
class WithBitInstructions final : public P {
 public:
  using P::P;

  [[gnu::target("bmi,bmi2,lzcnt"), gnu::flatten]] Propagator::Status propagate(
      Store& store) override {
    return P::propagate(store);
  }
};
#endif

/// Posts a propagator that spends its time on bit operations. Where the processor has the quicker
/// ones that came with AVX2 it is compiled for them, which saves about a tenth.
template <class P, class... Arguments>
void post_tuned(Engine& engine, Arguments&&... arguments) {
#ifdef __x86_64__
  if (engine.simd() != Simd::portable) {
    return engine.post<WithBitInstructions<P>>(std::forward<Arguments>(arguments)...);
  }
#endif
  engine.post<P>(std::forward<Arguments>(arguments)...);
}

}  // namespace alldiff::engine
