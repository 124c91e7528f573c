// The ranks of one call, and the collective steps that they take. Nothing else in kith calls MPI.
#pragma once

#include <kith/detail/memory.hpp>
#include <kith/error.hpp>
#include <kith/stop.hpp>

#include <mpi.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <string>
#include <type_traits>
#include <vector>

namespace kith::detail {

/// The tests make these tiny.
struct rank_limits {
    std::size_t message_bytes = std::size_t{1} << 30U; // MPI counts in int, so more is split
    std::uint64_t fetched_arcs = 1U << 20U;            // that a rank fetches at once, on average
    std::uint64_t gathered_arcs = 1U << 19U;           // every rank holds a level this small whole
    std::uint64_t vast_arcs = ~std::uint64_t{0};       // may lower graph_view::vast_size
};

/// Items from each rank in turn.
template <class T>
struct received {
    buffer<T> items;
    std::vector<std::size_t> starts;
};

/// All ranks must call the same functions in the same order.
class rank_team {
public:
    /// Works on a copy of the communicator, so that the caller's messages are never met.
    explicit rank_team(MPI_Comm communicator, const rank_limits& limits = {}) : limits_(limits) {
        int started = 0;
        MPI_Initialized(&started);
        if (started == 0 || communicator == MPI_COMM_NULL) {
            throw argument_error("MPI must be initialised, and the communicator not null");
        }
        MPI_Comm_dup(communicator, &ranks_);
        MPI_Comm_set_errhandler(ranks_, MPI_ERRORS_ARE_FATAL);
        MPI_Comm_rank(ranks_, &rank_);
        MPI_Comm_size(ranks_, &size_);
    }

    rank_team(const rank_team&) = delete;
    rank_team& operator=(const rank_team&) = delete;
    rank_team(rank_team&&) = delete;
    rank_team& operator=(rank_team&&) = delete;
    ~rank_team() { MPI_Comm_free(&ranks_); }

    [[nodiscard]] unsigned rank() const { return static_cast<unsigned>(rank_); }
    [[nodiscard]] unsigned size() const { return static_cast<unsigned>(size_); }
    [[nodiscard]] const rank_limits& limits() const { return limits_; }

    [[nodiscard]] std::uint64_t steps() const { return steps_; }
    /// From other ranks, where a reduction counts as twice its array.
    [[nodiscard]] std::uint64_t bytes_received() const { return size_ > 1 ? bytes_ : 0; }

    /// A token that all ranks see stop at the same point, soon after the caller's does on any.
    stop_token agreed(stop_token own) {
        own_stop_ = std::move(own);
        starts_of(0);
        return stop_.get_token();
    }

    /// Every rank's value.
    template <class T>
    std::vector<T> each(const T& value) {
        static_assert(std::is_trivially_copyable_v<T>);
        std::vector<T> all(size());
        MPI_Allgather(&value, sizeof(T), MPI_BYTE, all.data(), sizeof(T), MPI_BYTE, ranks_);
        count_step(sizeof(T) * (size() - 1));
        return all;
    }

    /// Combines all ranks' values, entry by entry. They are unsigned, of 32 or 64 bits.
    template <class T>
    void reduce(std::span<T> values, MPI_Op how) {
        const std::size_t most = std::max<std::size_t>(limits_.message_bytes / sizeof(T), 1);
        for (std::size_t first = 0; first < values.size(); first += most) {
            const std::size_t count = std::min(most, values.size() - first);
            MPI_Allreduce(MPI_IN_PLACE, &values[first], static_cast<int>(count),
                          sizeof(T) == 4 ? MPI_UINT32_T : MPI_UINT64_T, how, ranks_);
            count_step(2 * count * sizeof(T));
        }
    }

    std::uint64_t sum(std::uint64_t value) { return reduced(value, MPI_SUM); }
    std::uint64_t most(std::uint64_t value) { return reduced(value, MPI_MAX); }
    bool any(bool value) { return most(value ? 1 : 0) != 0; }

    /// Where each rank's items start if all are laid end to end, and last their total.
    std::vector<std::size_t> starts_of(std::size_t count) {
        std::vector<std::size_t> starts{0};
        for (const std::size_t told : each((2 * count) + (own_stop_.stop_requested() ? 1 : 0))) {
            starts.push_back(starts.back() + (told / 2));
            if (told % 2 != 0) {
                stop_.request_stop();
            }
        }
        return starts;
    }

    /// Copies the entries from starts[r] to starts[r + 1] of each rank r to all the others.
    template <class T, class Start>
    void spread(T* values, const std::vector<Start>& starts) {
        static_assert(std::is_trivially_copyable_v<T>);
        const std::size_t bytes = starts.back() * sizeof(T);
        std::vector<int> places(size());
        std::vector<int> counts(size());
        for (std::size_t first = 0; first < bytes; first += limits_.message_bytes) {
            const auto place = [&](unsigned r) {
                return std::clamp(starts[r] * sizeof(T), first, first + limits_.message_bytes) -
                       first;
            };
            for (unsigned r = 0; r < size(); ++r) {
                places[r] = static_cast<int>(place(r));
                counts[r] = static_cast<int>(place(r + 1) - place(r));
            }
            MPI_Allgatherv(MPI_IN_PLACE, 0, MPI_BYTE, reinterpret_cast<std::byte*>(values) + first,
                           counts.data(), places.data(), MPI_BYTE, ranks_);
            count_step(place(size()) - (place(rank() + 1) - place(rank())));
        }
    }

    template <class List>
    received<typename List::value_type> gather(const List& own) {
        received<typename List::value_type> all{{}, starts_of(own.size())};
        all.items.resize(all.starts.back());
        std::ranges::copy(own, all.items.data() + all.starts[rank()]);
        spread(all.items.data(), all.starts);
        return all;
    }

    /// Sends outgoing[r] to each rank r.
    template <class T>
    received<T> exchange(const std::vector<std::vector<T>>& outgoing) {
        std::vector<std::size_t> counts(size());
        std::ranges::transform(outgoing, counts.begin(),
                               [](const auto& list) { return list.size(); });
        MPI_Alltoall(MPI_IN_PLACE, 0, MPI_BYTE, counts.data(), sizeof(std::size_t), MPI_BYTE,
                     ranks_);
        count_step(sizeof(std::size_t) * (size() - 1));
        received<T> all{{}, std::vector<std::size_t>(size() + 1)};
        std::inclusive_scan(counts.begin(), counts.end(), all.starts.begin() + 1);
        all.items.resize(all.starts.back());
        std::vector<MPI_Request> requests;
        const auto post = [&](auto start, auto bytes, unsigned r) {
            for (std::size_t first = 0; first < bytes.size(); first += limits_.message_bytes) {
                start(&bytes[first],
                      static_cast<int>(std::min(limits_.message_bytes, bytes.size() - first)),
                      MPI_BYTE, static_cast<int>(r), 0, ranks_, &requests.emplace_back());
            }
        };
        for (unsigned step = 0; step < size(); ++step) {
            const unsigned from = (rank() + size() - step) % size();
            const unsigned to = (rank() + step) % size();
            post(MPI_Irecv,
                 std::as_writable_bytes(
                     std::span(all.items).subspan(all.starts[from], counts[from])),
                 from);
            post(MPI_Isend, std::as_bytes(std::span(outgoing[to])), to);
        }
        MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
        count_step((all.items.size() - counts[rank()]) * sizeof(T));
        return all;
    }

    /// Calls step(), which takes no collective step. If it throws Error on any rank, all throw that
    /// of the first such rank.
    template <class Error, class Step>
    void agree(const Step& step) {
        std::string cause;
        try {
            step();
        } catch (const Error& failure) {
            cause = failure.phrase().packed();
        }
        const received<char> all = gather(cause);
        if (!all.items.empty()) {
            throw Error(
                phrase::unpacked({all.items.data(), *std::ranges::upper_bound(all.starts, 0U)}));
        }
    }

private:
    std::uint64_t reduced(std::uint64_t value, MPI_Op how) {
        reduce(std::span(&value, 1), how);
        return value;
    }

    void count_step(std::size_t bytes) {
        ++steps_;
        bytes_ += bytes;
    }

    rank_limits limits_;
    MPI_Comm ranks_ = MPI_COMM_NULL;
    int rank_ = 0;
    int size_ = 1;
    std::uint64_t steps_ = 0;
    std::uint64_t bytes_ = 0;
    stop_token own_stop_;
    stop_source stop_;
};

} // namespace kith::detail
