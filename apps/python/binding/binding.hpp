// What the parts of the extension share. All of it is private to the package.
#pragma once

#include <kith/community/cover.hpp>
#include <kith/graph/access/graph_view.hpp>
#include <kith/graph/tag_sets.hpp>
#include <kith/io/input.hpp>
#include <kith/io/network.hpp>
#include <kith/metrics/objective.hpp>

#include <workflow/workflow.hpp>

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include <chrono>
#include <memory>
#include <thread>

namespace kith::python {

namespace nb = nanobind;
using detail::graph_view;

template <class... Item>
using array = nb::ndarray<Item..., nb::ro, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

template <class T>
std::span<const T> items(const array<T>& values) {
    return {values.data(), values.size()};
}

/// A NumPy array of value(0) to value(count - 1).
template <class T, class Value>
nb::object new_array(std::size_t count, const Value& value) {
    auto values = std::make_unique<detail::buffer<T>>(count);
    for (std::size_t i = 0; i < count; ++i) {
        (*values)[i] = static_cast<T>(value(i));
    }
    const nb::capsule owner(
        values.get(), [](void* held) noexcept { delete static_cast<detail::buffer<T>*>(held); });
    return nb::ndarray<nb::numpy, T>(values.release()->data(), {count}, owner).cast();
}

/// kith::none becomes -1, which in turn converts back to it.
inline nb::object id_array(std::span<const std::uint32_t> ids) {
    return new_array<std::int64_t>(
        ids.size(), [&](std::size_t i) { return ids[i] == none ? -1 : std::int64_t{ids[i]}; });
}

inline nb::object to_text(std::string_view bytes) {
    PyObject* const text =
        PyUnicode_DecodeUTF8(bytes.data(), static_cast<Py_ssize_t>(bytes.size()), "replace");
    return text != nullptr ? nb::steal(text) : throw nb::python_error();
}

/// A call may outlast the interpreter, which then ends the thread at its next wish for the GIL.
/// That would abort the process, so the thread waits for the process to end instead.
inline void wait_if_python_ended() {
    while (Py_IsInitialized() == 0) {
        std::this_thread::sleep_for(std::chrono::hours(1));
    }
}

/// Waits so at the end of a scope, also one that Python leaves by ending the thread.
struct exit_guard {
    ~exit_guard() { wait_if_python_ended(); }
};

/// Returns take(), during which Python may end. This is a frame of its own, because within one that
/// may not throw, such as a destructor, the process would abort before the guard was reached.
template <class Take>
KITH_DETAIL_OUT_OF_LINE auto take_gil(const Take& take) {
    wait_if_python_ended();
    const exit_guard guard;
    return take();
}

/// Lets Python run while it lives.
class without_gil {
public:
    without_gil() = default;
    without_gil(const without_gil&) = delete;
    without_gil& operator=(const without_gil&) = delete;
    ~without_gil() {
        take_gil([this] { PyEval_RestoreThread(state_); });
    }

private:
    PyThreadState* state_ = PyEval_SaveThread();
};

/// Lets this thread use Python while it lives.
class with_gil {
public:
    with_gil() = default;
    with_gil(const with_gil&) = delete;
    with_gil& operator=(const with_gil&) = delete;
    ~with_gil() { PyGILState_Release(state_); }

private:
    PyGILState_STATE state_ = take_gil([] { return PyGILState_Ensure(); });
};

/// Returns work(), which must not touch Python.
template <class Work>
auto released(const Work& work) {
    const without_gil unlocked;
    return work();
}

/// Returns work(), from within `released`.
template <class Work>
auto acquired(const Work& work) {
    const with_gil locked;
    const exit_guard guard;
    return work();
}

/// A graph of its own, or a caller's arrays.
struct held_graph {
    held_graph() = default;
    explicit held_graph(csr_graph g) : own(std::move(g)), self_loops(own.self_loop_count()) {}
    held_graph(held_graph&&) = default;
    held_graph(const held_graph&) = delete;

    [[nodiscard]] graph_view view() const {
        return borrowed.empty() ? graph_view(own) : of_borrowed;
    }

    csr_graph own;
    arc_index self_loops = 0;
    detail::buffer<arc_index> offsets;
    std::vector<array<>> borrowed;
    graph_view of_borrowed;
};

struct held_cover {
    cover communities;
    std::vector<community_id> given{}; ///< the caller's number for each, if the caller made them
};

/// The value of an enum whose words are listed in order.
template <class Enum>
Enum chosen(std::string_view name, std::string_view word,
            std::initializer_list<std::string_view> words) {
    const auto* const found = std::ranges::find(words, word);
    if (found == words.end()) {
        throw argument_error(detail::message(name, " must be one of ", detail::joined(words)));
    }
    return static_cast<Enum>(found - words.begin());
}

/// A list of text and of mentions (option, value, file), which kith._notes spells.
nb::list parts_of(const detail::phrase& words);
nb::list parts_of(const note_list& notes);

nb::object to_python(const fact& value);
option_value from_python(nb::handle value, option_type type);

/// Of a NumPy array, and empty for None.
inline std::vector<double> reals_of(nb::handle values) {
    const auto reals = values.is_none() ? array<double>() : nb::cast<array<double>>(values);
    return {reals.data(), reals.data() + (values.is_none() ? 0 : reals.size())};
}

/// The keys are those of the table of reading options, `follows` and `threads`.
read_options read_options_from(const nb::dict& given);

/// next() returns some bytes, and none at the end. It must outlive the input.
input input_from(const std::string& name, nb::handle next, bool utf8);

nb::list name_list(const node_names& names);
node_names names_of(const std::vector<std::string>& texts);

/// Each node's tags, by name.
nb::list tag_lists(const tag_sets& tags);

void bind_graphs(nb::module_& m);
void bind_borrow(nb::module_& m);
void bind_describe(nb::module_& m);
void bind_features(nb::module_& m);
void bind_files(nb::module_& m);
void bind_generators(nb::module_& m);
void bind_layers(nb::module_& m);
void bind_measures(nb::module_& m);
void bind_methods(nb::module_& m);
void bind_report(nb::module_& m);
void bind_statistics(nb::module_& m);
void bind_tracker(nb::module_& m);
void bind_workflow(nb::module_& m);

} // namespace kith::python
