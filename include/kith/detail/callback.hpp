// A reference to a callable, for code that is to be compiled once for all its callers.
#pragma once

namespace kith::detail {

/// Refers to any callable that takes these arguments.
template <class... Arguments>
class callback {
public:
    callback() = default;

    /// The callable must outlive this.
    template <class Callable>
    callback(const Callable& callable)
        : callable_(&callable), call_([](const void* erased, Arguments... arguments) {
              (*static_cast<const Callable*>(erased))(arguments...);
          }) {}

    void operator()(Arguments... arguments) const { call_(callable_, arguments...); }

private:
    const void* callable_ = nullptr;
    void (*call_)(const void*, Arguments...) = nullptr;
};

} // namespace kith::detail
