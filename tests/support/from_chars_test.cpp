#include "alldiff/support/from_chars.hpp"

#include <gtest/gtest.h>

#include <array>
#include <bit>
#include <cmath>
#include <string>

#include "alldiff/support/random.hpp"

namespace alldiff {
namespace {

constexpr double kUntouched = 77;

/// The characters read, the fault, and the bits of the number.
template <class Read>
auto reading(std::string_view text, Read read) {
  double number = kUntouched;
  const auto [end, fault] = read(text.data(), text.data() + text.size(), number);
  return std::tuple(end - text.data(), fault, std::bit_cast<std::uint64_t>(number));
}

TEST(FromChars, ReadsWhatItShould) {
  const auto expect = [](std::string_view text, int length, double number, std::errc fault = {}) {
    const auto expected = std::tuple(length, fault, std::bit_cast<std::uint64_t>(number));
    EXPECT_EQ(reading(text, double_from_chars), expected) << text;
    EXPECT_EQ(reading(text, number_from_chars<double>), expected) << text;
  };
  expect("30.5M", 4, 30.5);
  expect("-.1E+3", 6, -100);
  expect("-0", 2, -0.0);
  expect("2e-", 1, 2);
  expect("0x10", 1, 0);
  expect("-Infinity", 9, -HUGE_VAL);
  expect("1.7976931348623157e308", 22, 0x1.fffffffffffffp1023);
  expect("0e99999999999999999999", 22, 0);
  expect(std::string_view("1234", 2), 2, 12);
  expect("1.797693134862316e308", 21, kUntouched, std::errc::result_out_of_range);
  expect("1e-400", 6, kUntouched, std::errc::result_out_of_range);
  for (const char* text : {"", ".", "-", "+1", " 1", "e5"})
    expect(text, 0, kUntouched, std::errc::invalid_argument);
}

#ifdef __cpp_lib_to_chars
TEST(FromChars, EqualsTheStandardLibraryOnRandomTexts) {
  constexpr std::array kPieces{
      "0",    "1", "5", "30", "9007199254740993", "-", "+", ".", ".", "e", "E", "x",
      "e-32", ",", " ", "inf"};
  Random random(1);
  for (int round = 0; round < 20000; ++round) {
    std::string text;
    for (int piece = 0; piece <= round % 7; ++piece) text += kPieces[random.below(kPieces.size())];
    ASSERT_EQ(reading(text, double_from_chars), reading(text, number_from_chars<double>)) << text;
  }
}
#endif

}  // namespace
}  // namespace alldiff
