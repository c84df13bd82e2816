// Which options some best plan takes. Each plan that is found vouches for all of its own, and each
// means is dearer than the one before it and gets only what that left in doubt.

#include <algorithm>

#include "alldiff/rules/linear_probe.hpp"
#include "alldiff/rules/mending.hpp"
#include "alldiff/rules/planner.hpp"

namespace alldiff::rules {

struct Planner::Inquiry {
  void vouch(const Selection& plan) {
    for (std::size_t option = 0; option < usable.size(); ++option) usable[option] |= plan[option];
  }

  Selection usable;
  std::vector<std::uint32_t> doubtful;
  double reported_at = 0;
};

Selection Planner::usable_options() {
  network_.aim_at(last_lock().objective);
  if (!network_.solve(stop_)) throw std::logic_error("a flow was not found again");
  const std::vector<bool> movable = network_.flow.movable_arcs();
  const bool exact = network_.is_exact() && locks_.empty();
  Inquiry inquiry{*best_, {}};
  for (std::uint32_t option = 0; option < inquiry.usable.size(); ++option) {
    if (network_.flow[option].flow == 0 && !movable[option]) {
      network_.flow.set_range(option, {0, 0});
    } else if (exact) {
      inquiry.usable[option] = 1;
    } else if (inquiry.usable[option] == 0) {
      inquiry.doubtful.push_back(option);
    }
  }
  if (!inquiry.doubtful.empty() && !network_.one_loop) ask_relaxation(inquiry);
  ask_mending(inquiry);
  while (!inquiry.doubtful.empty()) {
    const std::optional<Selection> found = plan_with_any(inquiry);
    if (!found) break;
    inquiry.vouch(*found);
    std::erase_if(inquiry.doubtful, [&](std::uint32_t option) { return (*found)[option] == 1; });
  }
  return inquiry.usable;
}

/// `is_useless` may also find a plan with the option, or neither.
void Planner::sift(Inquiry& inquiry, const std::function<bool(std::uint32_t)>& is_useless) {
  std::vector<std::uint32_t> open;
  std::size_t unasked = inquiry.doubtful.size();
  for (const std::uint32_t option : inquiry.doubtful) {
    stop_.check();
    report(inquiry, open.size() + unasked--);
    if (inquiry.usable[option] == 1) continue;
    if (is_useless(option)) {
      network_.flow.set_range(option, {0, 0});
    } else if (inquiry.usable[option] == 0) {
      open.push_back(option);
    }
  }
  std::erase_if(open, [&](std::uint32_t option) { return inquiry.usable[option] == 1; });
  inquiry.doubtful = std::move(open);
}

void Planner::report(Inquiry& inquiry, std::size_t in_doubt) {
  constexpr double kSecondsBetweenReports = 0.1;
  if (!control_.on_progress) return;
  standing_.seconds = watch_.seconds();
  if (standing_.in_doubt > 0 && standing_.seconds < inquiry.reported_at + kSecondsBetweenReports)
    return;
  inquiry.reported_at = standing_.seconds;
  standing_.in_doubt = in_doubt;
  control_.on_progress(standing_);
}

/// What a short round rules out tightens the program for the next.
void Planner::ask_relaxation(Inquiry& inquiry) {
  LinearProbe probe(network_, locks_, *best_, stop_);
  for (const double nodes : {30, 300}) {
    sift(inquiry, [&](std::uint32_t option) {
      const LinearProbe::Finding finding = probe.ask(
          option, static_cast<std::size_t>(nodes * std::clamp(control_.mending_effort, 0.0, 1.0)));
      if (finding == LinearProbe::Finding::usable) inquiry.vouch(probe.plan());
      return finding == LinearProbe::Finding::useless;
    });
  }
}

/// The flow knows the aims that are not linear, and mending knows the loop.
void Planner::ask_mending(Inquiry& inquiry) {
  constexpr double kEffortPerOption = 0.005;  // a few mends
  Mending mending(network_, kEffortPerOption * control_.mending_effort, stop_);
  const Value most = last_lock().value;
  sift(inquiry, [&](std::uint32_t option) {
    const Interval before = network_.flow[option].range;
    require(option);
    Value cutoff = most + 1;
    const bool settled = mending.search(cutoff, [&](const Selection& selection) {
      if (!keeps_all(locks_, program_, selection)) return false;
      inquiry.vouch(selection);
      cutoff = kMinValue;
      return true;
    });
    network_.flow.set_range(option, before);
    return settled && inquiry.usable[option] == 0;
  });
}

/// A best plan with some option that is in doubt, and by preference many. Only the last search
/// needs a proof.
std::optional<Selection> Planner::plan_with_any(Inquiry& inquiry) {
  SolverModel solver = model_within_locks(std::nullopt);
  Exprs taken;
  for (const std::uint32_t option : inquiry.doubtful) taken.push_back(solver.taken(option));
  solver.model.add(sum(taken) >= 1);
  solver.model.maximize(sum(taken));
  Options options = solver_options();
  options.on_progress = [&](const Progress&) { report(inquiry, inquiry.doubtful.size()); };
  report(inquiry, inquiry.doubtful.size());
  std::optional<Selection> found;
  const Report result = solver.solve(options, [&](Selection selection) {
    found = std::move(selection);
    return false;
  });
  if (!found) require_complete(result);
  return found;
}

}  // namespace alldiff::rules
