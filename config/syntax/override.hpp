#pragma once

#include <string_view>

#include "config/syntax/node.hpp"

namespace vort2d::config {

// `time.dt=0.01` as the tree {time: {dt: 0.01}}. The index in `list[2].x` becomes the key `2`.
Node parse_override(std::string_view assignment);

}  // namespace vort2d::config
