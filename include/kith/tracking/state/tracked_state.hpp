// The one form of `tracking`: a tree of communities, and the steps that keep it up to date.
#pragma once

#include <kith/community/labels/numbering.hpp>
#include <kith/engine/multilevel/limits/given_limits.hpp>
#include <kith/engine/tracking/planting.hpp>
#include <kith/engine/tracking/relabel.hpp>
#include <kith/engine/tracking/upkeep.hpp>
#include <kith/tracking/state/tracker_file.hpp>
#include <kith/tracking/state/tracking.hpp>

#include <array>
#include <cmath>
#include <cstdint>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

namespace kith::detail {

KITH_DETAIL_IF_USED
class tracked_state final : public tracking {
public:
    using tree = community_tree<if_used>;

    /// `levels` are the communities of g, finest first.
    tracked_state(const csr_graph& g, std::span<const partition> levels,
                  const tracker_options& options, thread_team& team)
        : tree_(g, options, team) {
        next_label_ = plant(tree_, g, levels, team);
        schedule_.volume = tree_.groups[tree::root].sums.inside.volume;
    }

    /// The file is read up to its rows, which are g.
    tracked_state(section_reader& file, const tracker_heading& heading, const csr_graph& g,
                  unsigned threads, thread_team& team)
        : tree_(g, heading.options(threads), team), schedule_(heading.schedule),
          next_label_(heading.next_label), edited_(heading.edited != 0) {
        tree_reader<if_used>(file, tree_).read(heading);
        for (node_id v = 0; v < tree_.graph.size(); ++v) {
            if (!holds(v)) {
                free_nodes_.push(v);
            }
        }
    }

    tracked_state(const tracked_state&) = delete;
    tracked_state& operator=(const tracked_state&) = delete;
    tracked_state(tracked_state&&) = delete;
    tracked_state& operator=(tracked_state&&) = delete;
    ~tracked_state() override = default;

    [[nodiscard]] const tracker_options& options() const override { return tree_.options; }
    [[nodiscard]] bool is_directed() const override { return tree_.graph.is_directed(); }
    [[nodiscard]] node_id node_count() const override { return tree_.groups[tree::root].size(); }
    [[nodiscard]] node_id number_count() const override { return tree_.graph.size(); }
    [[nodiscard]] bool has_node(node_id v) const override {
        return v < number_count() && tree_.group_at(0, v) != none;
    }
    [[nodiscard]] bool holds(node_id v) const override {
        return has_node(v) || tree_.moved.contains(v);
    }

    [[nodiscard]] double weight(node_id from, node_id to) const override {
        return from == none || to == none ? 0 : tree_.graph.weight(from, to);
    }

    node_id add_node() override {
        if (free_nodes_.empty()) {
            check_node_count(std::uint64_t{number_count()} + 1);
            free_nodes_.push(number_count());
            tree_.graph.add_node();
            tree_.sides.push_back(0);
            for (tree_layer& layer : tree_.layers) {
                layer.resize(number_count());
            }
        }
        const node_id v = free_nodes_.top();
        free_nodes_.pop();
        restore_node(v);
        return v;
    }

    void restore_node(node_id v) override {
        if (!has_node(v)) {
            edited_ = true;
            editor_.add_node(v);
        }
    }

    void remove_node(node_id v) override {
        edited_ = true;
        editor_.remove_node(v);
    }

    phrase objection(node_id from, node_id to, bool loop, std::optional<double> given) override {
        const double sum = weight(from, to) + given.value_or(0);
        if (given.value_or(0) < 0 && !options().signed_weights) {
            return phrase("has weight ", *given, ", but a negative weight needs `signed=true`");
        }
        if (!is_valid_weight(std::abs(sum))) {
            return phrase("would have weight ", sum,
                          ", but a weight must be a number from 0 to 1e290");
        }
        const bool odd_cycle =
            options().bipartite && given != 0.0 &&
            (loop || (has_node(from) && has_node(to) && tree_.sides[from] == tree_.sides[to] &&
                      other_way_round(from, to).empty()));
        return odd_cycle ? phrase("would join two nodes of one side, but the graph is `bipartite`")
                         : phrase();
    }

    void add_edge(node_id from, node_id to, std::optional<double> given) override {
        const double before = weight(from, to);
        if (given == 0.0 || (!given && before != 0)) {
            return;
        }
        if (options().bipartite && tree_.sides[from] == tree_.sides[to]) {
            editor_.turn_round(other_way_round(from, to));
        }
        edited_ = true;
        editor_.set_weight(from, to, before + given.value_or(1));
    }

    void remove_edge(node_id from, node_id to) override {
        edited_ = true;
        editor_.set_weight(from, to, 0);
    }

    tracker_changes<node_id> commit(std::vector<node_id>& released) override {
        if (!std::exchange(edited_, false)) {
            return {};
        }
        upkeep_.run(schedule_);
        for (const node_id v : tree_.moved.sorted()) {
            if (!has_node(v)) {
                released.push_back(v);
                free_nodes_.push(v);
            }
        }
        return relabelling<if_used>(tree_, next_label_).run();
    }

    [[nodiscard]] std::vector<std::uint64_t> labels_of(node_id v) const override {
        std::vector<std::uint64_t> labels;
        for (std::size_t d = 1;
             v < number_count() && d < tree_.layers.size() && tree_.layers[d].was[v] != none; ++d) {
            labels.push_back(tree_.groups[tree_.layers[d].was[v]].sums.label);
        }
        return labels;
    }

    [[nodiscard]] tracked_graph snapshot() const override {
        require(!edited_, "the tracker has edits that are not committed");
        const buffer<node_id> nodes = tree_.sorted_members(tree::root);
        buffer<node_id> number(number_count());
        tracked_graph all{{nodes.begin(), nodes.end()}, {}, levels_of(tree_, nodes), {}, {}};
        for (node_id i = 0; i < nodes.size(); ++i) {
            number[nodes[i]] = i;
            all.sides.insert(all.sides.end(), options().bipartite ? 1 : 0, tree_.sides[nodes[i]]);
            if (all.levels[0][i] == all.labels.size()) {
                all.labels.push_back(
                    tree_.groups[group_in_view(tree_.layers, &tree_layer::group, 0, nodes[i])]
                        .sums.label);
            }
        }
        all.graph = tree_.graph.copy(nodes, number);
        all.graph.drop_unit_weights();
        return all;
    }

    void save(callback<std::span<const char>> sink, const node_names& keys) const override {
        const tracker_options& o = options();
        const auto word = [](auto value) { return static_cast<std::uint64_t>(value); };
        section_writer file(tracker_file_kind, sink);
        file.put(std::array{tracker_heading{
            o.resolution, word(o.objective == objective::cpm), word(o.signed_weights),
            word(o.bipartite), word(o.use_direction), o.max_size.value_or(0),
            o.min_size.value_or(0), o.split_above.value_or(0), o.seed, word(is_directed()),
            tree_.layers.size(), next_label_, word(edited_), schedule_}});
        file.put_names(keys);
        write_tree(file, tree_);
        file.finish();
    }

private:
    /// Either side of a component may be called the left. This is the smaller of the two nodes'
    /// components, or nothing if they have the same.
    std::vector<node_id> other_way_round(node_id a, node_id b) {
        auto pieces = editor_.search().loose_pieces(tree_, 0, std::array{a, b});
        return pieces.empty() ? std::vector<node_id>() : std::move(pieces[0]);
    }

    tree tree_;
    tree_editor<if_used> editor_{tree_};
    upkeep<if_used> upkeep_{tree_, editor_};
    upkeep_schedule schedule_;
    free_numbers free_nodes_;
    std::uint64_t next_label_ = 0;
    bool edited_ = false;
};

KITH_DETAIL_IF_USED
std::unique_ptr<tracking> read_tracker(input in, unsigned threads, node_names& keys) {
    if (in.peek(word_bytes) != tracker_file_mark) {
        in.fail("this is not a saved tracker");
    }
    section_reader file(std::move(in), tracker_file_kind);
    const auto headings = file.next<tracker_heading>("options");
    file.require(headings.size() == 1, "its options are missing");
    const tracker_heading& heading = headings[0];
    try {
        check_tracker_options(heading.options(threads));
    } catch (const argument_error& wrong) {
        file.require(false, wrong.what());
    }
    file.require(heading.depths >= 2 && (heading.directed != 0 || heading.use_direction == 0),
                 "its options do not fit together");
    keys = file.next_names("keys", false);
    const stored_rows rows(file, heading.directed != 0, true);
    file.require(keys.size() == rows.node_count(), "its keys do not fit its nodes");
    std::unique_ptr<tracking> state =
        with_team(threads, rows.offsets().back(), [&](thread_team& team) {
            const csr_graph g =
                rows.accept(rows.check(0, rows.node_count(), unforeseen_key(), team), false, true);
            file.require(!g.is_signed() || heading.signed_weights != 0, "a weight is negative");
            return std::make_unique<tracked_state<if_used>>(file, heading, g, threads, team);
        });
    file.finish();
    return state;
}

} // namespace kith::detail
