#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "input/case/reader.hpp"
#include "model/plans.hpp"
#include "seepline/registry.hpp"

namespace seepline::input {

enum class Study { none, fit, sweep };

/// A case file, read and checked whole. The plans refer to the document, which must outlive them.
class Document {
 public:
  /// Each override is `PATH=VALUE`. `study` is one that the file must have. Throws `InputError`.
  Document(Source source, const std::filesystem::path& folder, const std::vector<std::string>& overrides,
           Registry registry, Study study = Study::none);
  Document(const std::filesystem::path& file, const std::vector<std::string>& overrides,
           const Registry& registry, Study study = Study::none);

  const Case& problem() const { return problem_; }
  const ComparePlan& compare() const { return compare_; }
  const FitPlan& fit() const { return fit_; }
  const SweepPlan& sweep() const { return sweep_; }
  /// The path of every key that was looked for, given or not.
  const std::vector<std::string>& known_keys() const { return journal_.asked; }
  /// The tables that the case names.
  std::vector<std::filesystem::path> files() const;
  /// A short text that changes whenever a value of the case or of its tables does.
  std::string fingerprint() const;

  /// The same errors, each at its place in this file.
  InputError locate(const InputError& error) const;
  /// The case as YAML with the fitted values in place, to be saved in `folder`.
  std::string fitted_yaml(std::span<const double> values, const std::filesystem::path& folder) const;

 private:
  void apply(const std::string& assignment, std::vector<Problem>& problems);
  Vary vary(const std::vector<Parameter>& parameters) const;

  Source source_;
  Node root_;
  Node swept_root_;  ///< with a place for each swept value that the case leaves to its default
  mutable Tables tables_;
  Registry registry_;
  Journal journal_;
  Case problem_;
  ComparePlan compare_;
  FitPlan fit_;
  SweepPlan sweep_;
};

}  // namespace seepline::input
