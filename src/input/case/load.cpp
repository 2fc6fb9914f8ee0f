/// The library's ways into `Document`.
#include "input/case/document.hpp"
#include "seepline/seepline.hpp"

namespace seepline {
namespace {

/// A plan reads its document again for each variant, so it keeps that alive.
template <class Plan>
Plan keeping(std::shared_ptr<const input::Document> document, Plan plan) {
  plan.vary = [document = std::move(document), vary = std::move(plan.vary)](std::span<const double> values) {
    return vary(values);
  };
  return plan;
}

}  // namespace

Case load_case(const std::filesystem::path& file, const std::vector<std::string>& overrides,
               const Registry& registry) {
  return input::Document(file, overrides, registry).the_case();
}

Case parse_case(const std::string& yaml, const std::vector<std::string>& overrides,
                const Registry& registry) {
  return input::Document({"case", input::decode(yaml)}, "", overrides, registry).the_case();
}

CaseFile::CaseFile(const std::filesystem::path& file, const std::vector<std::string>& overrides,
                   const Registry& registry, Use use)
    : document_(std::make_shared<input::Document>(file, overrides, registry, use)), use_(use) {}

const Case& CaseFile::the_case() const { return document_->the_case(); }

study::ComparePlan CaseFile::compare_plan() const { return document_->compare(); }

study::FitPlan CaseFile::fit_plan() const {
  if (use_ != Use::fit) throw std::logic_error("open the case file with Use::fit");
  study::FitPlan plan = keeping(document_, document_->fit());
  for (study::Experiment& experiment : plan.experiments)
    experiment = keeping(document_, std::move(experiment));
  return plan;
}

study::SweepPlan CaseFile::sweep_plan() const {
  if (use_ != Use::sweep) throw std::logic_error("open the case file with Use::sweep");
  return keeping(document_, document_->sweep());
}

study::SeekPlan CaseFile::seek_plan() const {
  if (use_ != Use::seek) throw std::logic_error("open the case file with Use::seek");
  return keeping(document_, document_->seek());
}

std::vector<std::filesystem::path> CaseFile::tables() const { return document_->files(); }

std::string CaseFile::fingerprint() const { return document_->fingerprint(); }

InputError CaseFile::locate(const InputError& error) const { return document_->locate(error); }

std::string CaseFile::fitted_yaml(std::span<const double> values, const std::filesystem::path& folder) const {
  if (values.size() != document_->fit().parameters.size())
    throw std::invalid_argument("give a value for each of the fit's parameters");
  return document_->fitted_yaml(values, folder);
}

}  // namespace seepline
