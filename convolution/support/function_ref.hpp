#pragma once

#include <memory>
#include <type_traits>
#include <utility>

namespace vort2d::convolution {

template <class Signature>
class FunctionRef;

// A callback parameter that, unlike std::function, never allocates. It does not own its target.
template <class Result, class... Arguments>
class FunctionRef<Result(Arguments...)> {
 public:
  template <class Callable>
  requires std::is_invocable_r_v<Result, const Callable&, Arguments...> FunctionRef(
      const Callable& callable)  // NOLINT(google-explicit-constructor)
      : target_(std::addressof(callable)),
        call_([](const void* target, Arguments... arguments) -> Result {
          return (*static_cast<const Callable*>(target))(std::forward<Arguments>(arguments)...);
        }) {}

  Result operator()(Arguments... arguments) const {
    return call_(target_, std::forward<Arguments>(arguments)...);
  }

 private:
  const void* target_;
  Result (*call_)(const void*, Arguments...);
};

}  // namespace vort2d::convolution
