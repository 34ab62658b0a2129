#pragma once

#include <map>
#include <string>
#include <utility>

#include "solver/app/environment.hpp"

namespace vort2d::app {

using Variables = std::map<std::string, std::string>;

inline Environment fake_environment(Variables variables) {
  return [variables = std::move(variables)](const char* name) -> std::optional<std::string> {
    const auto found = variables.find(name);
    if (found == variables.end()) return std::nullopt;
    return found->second;
  };
}

}  // namespace vort2d::app
