// A model as bytes: the signature, the version, the problem, the variables' names, a checksum.
// Numbers take seven bits to a byte, signed ones with the sign in the lowest bit. A list is its
// length and its items, and a record is its fields in the order of model/fields.hpp.

#include <bit>

#include "alldiff/api/state.hpp"
#include "alldiff/api/validate.hpp"
#include "alldiff/model/fields.hpp"

namespace alldiff::api {
namespace {

constexpr std::string_view kSignature = "alldiff model\n";
constexpr std::uint64_t kFormatVersion = 1;
constexpr std::size_t kChecksumBytes = 8;

template <class... Kinds>
struct Tagged {
  static_assert(sizeof...(Kinds) == std::variant_size_v<model::Constraint>);

  template <class Kind>
  static constexpr std::size_t tag_of() {
    std::size_t tag = 0;
    static_cast<void>(((std::same_as<Kind, Kinds> || (++tag, false)) || ...));
    return tag;
  }

  static model::Constraint blank(std::size_t tag) {
    model::Constraint constraint;
    if (((tag == tag_of<Kinds>() && (constraint = Kinds{}, true)) || ...)) return constraint;
    throw Error("a constraint is of an unknown kind");
  }
};

/// A constraint is stored under its place in this list, so new kinds go at the end.
using StoredKinds =
    Tagged<model::Linear, model::Clause, model::Parity, model::Member, model::Arithmetic,
           model::Maximum, model::Element, model::Table, model::Regular, model::Lex,
           model::Cumulative, model::Disjunctive, model::Count, model::AllDifferent,
           model::DynamicAllDifferent, model::WeightedAllDifferent, model::SymmetricAllDifferent,
           model::Cardinality, model::Inverse, model::Circuit>;

/// The largest value that each unsigned or enumerated type may be read as.
template <class T>
constexpr T kLast = std::numeric_limits<T>::max();
template <>
constexpr auto kLast<Level> = Level::domain;
template <>
constexpr auto kLast<model::Relation> = model::Relation::at_most;
template <>
constexpr auto kLast<model::Operator> = model::Operator::absolute;
template <>
constexpr auto kLast<model::Restarts::Kind> = model::Restarts::Kind::luby;
template <>
constexpr auto kLast<VariableOrder> = VariableOrder::dom_w_deg;
template <>
constexpr auto kLast<ValueOrder> = ValueOrder::exclude_random;

/// FNV-1a, lowest byte first.
std::string checksum_of(std::string_view bytes) {
  std::uint64_t hash = 0xcbf29ce484222325U;
  for (char byte : bytes) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001b3U;
  std::string checksum;
  for (; checksum.size() < kChecksumBytes; hash >>= 8) checksum += static_cast<char>(hash);
  return checksum;
}

void write_number(std::string& out, std::uint64_t number) {
  for (; number >= 0x80; number >>= 7) out += static_cast<char>(number | 0x80);
  out += static_cast<char>(number);
}

std::uint64_t read_number(std::string_view& in, std::uint64_t most = kLast<std::uint64_t>) {
  std::uint64_t number = 0;
  for (int shift = 0; shift < 64 && !in.empty(); shift += 7) {
    const auto byte = static_cast<unsigned char>(in.front());
    in.remove_prefix(1);
    number |= std::uint64_t{byte & 0x7fU} << shift;
    if (byte < 0x80 && number <= most) return number;
    if (byte < 0x80) break;
  }
  throw Error("a number is cut short or out of range");
}

template <class T>
void write_part(std::string& out, const T& part) {
  if constexpr (model::OneOf<T, Value>) {
    write_number(out,
                 static_cast<std::uint64_t>(part) << 1 ^ static_cast<std::uint64_t>(part >> 63));
  } else if constexpr (model::OneOf<T, double>) {
    write_number(out, std::bit_cast<std::uint64_t>(part));
  } else if constexpr (model::OneOf<T, std::string>) {
    write_number(out, part.size());
    out += part;
  } else if constexpr (model::OneOf<T, Domain>) {
    write_part(out, std::vector(part.runs().begin(), part.runs().end()));
  } else if constexpr (model::OneOf<T, model::Constraint>) {
    std::visit(
        [&out]<class Kind>(const Kind& constraint) {
          write_number(out, StoredKinds::tag_of<Kind>());
          write_part(out, constraint);
        },
        part);
  } else if constexpr (model::List<T>) {
    write_number(out, part.size());
    for (const auto& item : part) write_part(out, item);
  } else if constexpr (model::Optional<T>) {
    write_number(out, part.has_value());
    if (part) write_part(out, *part);
  } else if constexpr (model::Record<const T>) {
    model::for_each_field(part, [&out](const auto& field) { write_part(out, field); });
  } else {
    write_number(out, static_cast<std::uint64_t>(part));
  }
}

template <class T>
void read_part(std::string_view& in, T& part) {
  if constexpr (model::OneOf<T, Value>) {
    const std::uint64_t number = read_number(in);
    part = static_cast<Value>(number >> 1 ^ -(number & 1));
  } else if constexpr (model::OneOf<T, double>) {
    part = std::bit_cast<double>(read_number(in));
  } else if constexpr (model::OneOf<T, std::string>) {
    const std::size_t length = read_number(in);
    if (length > in.size()) throw Error("a name is cut short");
    part = in.substr(0, length);
    in.remove_prefix(length);
  } else if constexpr (model::OneOf<T, Domain>) {
    std::vector<Interval> runs;
    read_part(in, runs);
    part = Domain::of_runs(std::move(runs));
  } else if constexpr (model::OneOf<T, model::Constraint>) {
    part = StoredKinds::blank(read_number(in));
    std::visit([&in](auto& constraint) { read_part(in, constraint); }, part);
  } else if constexpr (model::List<T>) {
    // It grows item by item, so a false length cannot claim memory.
    for (std::size_t left = read_number(in); left > 0; --left) read_part(in, part.emplace_back());
  } else if constexpr (model::Optional<T>) {
    if (read_number(in, 1) == 1) read_part(in, part.emplace());
  } else if constexpr (model::Record<T>) {
    model::for_each_field(part, [&in](auto& field) { read_part(in, field); });
  } else {
    part = static_cast<T>(read_number(in, static_cast<std::uint64_t>(kLast<T>)));
  }
}

}  // namespace

std::string write_archive(const State& state) {
  std::string out(kSignature);
  write_number(out, kFormatVersion);
  write_part(out, state.problem);
  write_number(out, state.variables.size());
  for (const NodePtr& variable : state.variables) {
    write_part(out, variable ? variable->name : std::string());
  }
  return out += checksum_of(out);
}

State read_archive(std::string_view bytes) try {
  if (!bytes.starts_with(kSignature) || bytes.size() <= kSignature.size() + kChecksumBytes) {
    throw Error("these bytes are not one");
  }
  const std::string_view content = bytes.substr(0, bytes.size() - kChecksumBytes);
  std::string_view in = content.substr(kSignature.size());
  if (const std::uint64_t version = read_number(in); version != kFormatVersion) {
    throw Error("its format, version " + std::to_string(version) + ", needs a later release");
  }
  if (!bytes.ends_with(checksum_of(content))) throw Error("it is damaged or cut short");
  model::Problem problem;
  std::vector<std::string> names;
  read_part(in, problem);
  read_part(in, names);
  if (!in.empty() || names.size() > problem.variables.size()) throw Error("it has surplus data");
  validate(problem);
  return State(std::move(problem), std::move(names));
} catch (const Error& error) {
  throw Error(std::string("cannot read the stored model: ") + error.what());
}

}  // namespace alldiff::api
