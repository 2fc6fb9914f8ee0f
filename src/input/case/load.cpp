/// The library's ways into `Document`.
#include "input/case/document.hpp"
#include "seepline/seepline.hpp"

namespace seepline {

Case load_case(const std::filesystem::path& file, const std::vector<std::string>& overrides,
               const Registry& registry) {
  return input::Document(file, overrides, registry).problem();
}

Case parse_case(const std::string& yaml, const std::vector<std::string>& overrides,
                const Registry& registry) {
  return input::Document({"case", input::decode(yaml)}, "", overrides, registry).problem();
}

}  // namespace seepline
