// How a caller ends a run early. These are the standard's two types wherever the standard library
// has them. libc++ before version 20, and so Apple's, hides them behind a flag, and gets stand-ins.
#pragma once

#include <version>

#ifdef __cpp_lib_jthread
#include <stop_token>

namespace kith {

using std::stop_source;
using std::stop_token;

} // namespace kith
#else
#include <atomic>
#include <memory>
#include <utility>

namespace kith {

/// What a method's option `stop` takes. It is std::stop_token where the standard library has that.
class stop_token {
public:
    /// A token that never stops.
    stop_token() = default;

    /// Whether its source has asked for a stop.
    [[nodiscard]] bool stop_requested() const noexcept { return asked_ && *asked_; }

private:
    friend class stop_source;
    explicit stop_token(std::shared_ptr<const std::atomic<bool>> asked)
        : asked_(std::move(asked)) {}

    std::shared_ptr<const std::atomic<bool>> asked_;
};

/// Gives out tokens, and stops the runs that hold them. It is std::stop_source where the standard
/// library has that.
class stop_source {
public:
    /// A token for a method's option `stop`.
    [[nodiscard]] stop_token get_token() const noexcept { return stop_token(asked_); }

    /// Any thread may call this. Returns whether this request was the first.
    bool request_stop() noexcept { return asked_ && !asked_->exchange(true); }

    /// Whether request_stop has been called, on this source or on a copy.
    [[nodiscard]] bool stop_requested() const noexcept { return asked_ && *asked_; }

private:
    std::shared_ptr<std::atomic<bool>> asked_ = std::make_shared<std::atomic<bool>>(false);
};

} // namespace kith
#endif
