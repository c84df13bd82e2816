#include "alldiff/assignment/natural.hpp"

namespace alldiff::assignment {

Natural::Natural(Wide number) {
  for (; number > 0; number /= kBase) limbs_.push_back(number % kBase);
}

Natural& Natural::operator+=(const Natural& other) {
  std::uint64_t carry = 0;
  for (std::size_t at = 0; at < other.limbs_.size() || carry > 0; ++at, carry /= kBase) {
    if (at == limbs_.size()) limbs_.push_back(0);
    carry += limbs_[at] + (at < other.limbs_.size() ? other.limbs_[at] : 0);
    limbs_[at] = carry % kBase;
  }
  return *this;
}

Natural Natural::operator*(const Natural& other) const {
  Natural product;
  product.limbs_.resize(limbs_.size() + other.limbs_.size());
  for (std::size_t j = 0; j < other.limbs_.size(); ++j) {
    std::uint64_t carry = 0;
    for (std::size_t i = 0; i < limbs_.size(); ++i, carry /= kBase) {
      carry += product.limbs_[i + j] + std::uint64_t{limbs_[i]} * other.limbs_[j];
      product.limbs_[i + j] = carry % kBase;
    }
    product.limbs_[limbs_.size() + j] = carry;
  }
  while (!product.limbs_.empty() && product.limbs_.back() == 0) product.limbs_.pop_back();
  return product;
}

std::string Natural::decimal() const {
  if (limbs_.empty()) return "0";
  std::string digits = std::to_string(limbs_.back());
  for (std::size_t at = limbs_.size() - 1; at-- > 0;) {
    digits += std::to_string(kBase + limbs_[at]).substr(1);
  }
  return digits;
}

}  // namespace alldiff::assignment
