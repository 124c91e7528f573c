// Reads a row of the table in two ways: as a description, and as a method to run. An option's type
// and default come from the member that it sets, so the table cannot disagree with the method.
#pragma once

#include <kith/detail/arguments.hpp>
#include <kith/graph/reweighted.hpp>
#include <kith/graph/thinned.hpp>
#include <kith/methods/detection.hpp>

#include <type_traits>

namespace kith::detail {

/// The member of a method's options, and how the table presents it.
template <class Options, class T>
struct option {
    option(T Options::* set, option_info described) : member(set), info(std::move(described)) {}

    T Options::* member;
    option_info info;
};

template <class T>
concept optional_type = requires(T value) { value.reset(); };

template <class T>
KITH_DETAIL_COLD void describe_option(option_info& info, const T& usual) {
    if constexpr (optional_type<T>) {
        describe_option(info, typename T::value_type());
        info.fallback.reset();
    } else if constexpr (std::is_enum_v<T>) {
        info.type = option_type::word;
        info.fallback = std::string(info.words.at(static_cast<std::size_t>(usual)));
    } else {
        info.type = option_value(usual).type();
        info.fallback =
            info.type < option_type::word ? std::optional<option_value>(usual) : std::nullopt;
    }
}

template <class T>
const T& value_as(const option_value& value, const option_info& info, std::string_view wanted) {
    if (!std::holds_alternative<T>(value.held)) {
        throw argument_error(phrase(mention{info.name}, " must be ", wanted));
    }
    return std::get<T>(value.held);
}

template <class T>
KITH_DETAIL_COLD void assign_option(T& member, const option_value& value, const option_info& info) {
    if constexpr (optional_type<T>) {
        assign_option(member.emplace(), value, info);
    } else if constexpr (std::is_enum_v<T>) {
        const std::string wanted = "one of " + joined(info.words);
        const auto word = std::ranges::find(info.words, value_as<std::string>(value, info, wanted));
        if (word == info.words.end()) {
            throw argument_error(phrase(mention{info.name}, " must be ", wanted));
        }
        member = static_cast<T>(word - info.words.begin());
    } else if constexpr (std::is_same_v<T, double>) {
        const auto* count = std::get_if<std::int64_t>(&value.held);
        member = count ? static_cast<double>(*count) : value_as<double>(value, info, "a number");
        check_range(info.name, member, info.least, info.most);
    } else if constexpr (std::is_same_v<T, bool>) {
        member = value_as<bool>(value, info, "true or false");
    } else if constexpr (std::is_integral_v<T>) {
        const std::int64_t count = value_as<std::int64_t>(value, info, "a whole number");
        check_range(info.name, static_cast<double>(count), info.least, info.most);
        check_range(info.name, static_cast<double>(count), 0,
                    static_cast<double>(std::numeric_limits<T>::max()));
        member = static_cast<T>(count);
    } else {
        member =
            value_as<T>(value, info,
                        std::is_same_v<T, std::vector<double>> ? "a vector of sizes"
                        : !std::is_pointer_v<T>                ? "a vector of labels"
                        : std::is_same_v<T, const tag_sets*>   ? "the address of a tag_sets"
                                                               : "the address of a feature_table");
    }
}

/// Calls visit for each of a row's options, and for the cap if the method has one.
template <class Options, class Visit, class... Own>
void for_each_option(const Visit& visit, const Own&... own) {
    (visit(own), ...);
    if constexpr (requires { &Options::max_iterations; }) {
        visit(option(&Options::max_iterations, {"max_iterations", "The cap on the main loop"}));
    }
}

/// What is done to the graph before any method sees it.
struct preparation : thinning {
    std::optional<reweighting> reweight;
};

KITH_DETAIL_COLD inline auto reweight_option() {
    return option(&preparation::reweight, {.name = "reweight",
                                           .help = "Weigh each edge anew by the nodes around it",
                                           .words = {"shared", "allocation", "hubs"}});
}

/// In the order in which they apply.
template <class Visit>
void for_each_preparation(const Visit& visit) {
    visit(option(&thinning::min_weight,
                 {"min_weight", "First drop the edges that weigh less", -max_weight, max_weight}));
    visit(option(&thinning::strongest,
                 {"strongest", "First drop all but this many strongest edges of each node", 1}));
    visit(reweight_option());
}

struct method_describer {
    std::vector<method_info> described;

    template <class Options, class Run, class... Own>
    KITH_DETAIL_COLD void operator()(method_info about, const Options& usual, const Run& /*run*/,
                                     const Own&... own) {
        const auto add = [&](const auto& o) {
            describe_option(about.options.emplace_back(o.info), usual.*o.member);
        };
        for_each_option<Options>(add, own...);
        for_each_preparation([&](const auto& o) {
            describe_option(about.options.emplace_back(o.info), preparation().*o.member);
        });
        described.push_back(std::move(about));
    }
};

template <class Options, class Owner, class T>
void apply_setting(Options& options, const method_settings& settings, const option<Owner, T>& o) {
    if (const auto given = settings.options.find(o.info.name); given != settings.options.end()) {
        assign_option(options.*o.member, given->second, o.info);
    }
}

template <class Options, class... Own>
KITH_DETAIL_COLD void apply_settings(Options& options, const method_settings& settings,
                                     const Own&... own) {
    for_each_option<Options>([&](const auto& o) { apply_setting(options, settings, o); }, own...);
    if constexpr (requires { options.seed; }) {
        options.seed = settings.seed;
    }
    options.threads = settings.threads;
    options.stop = settings.stop;
    options.progress = settings.progress;
}

KITH_DETAIL_IF_USED
class method_runner {
public:
    KITH_DETAIL_COLD method_runner(const graph_source& g, std::string_view name,
                                   const method_settings& settings)
        : graph_(g), name_(name), settings_(&settings) {
        for_each_preparation([&](const auto& o) { apply_setting(wanted_, settings, o); });
        if (is_thinned()) {
            thinned_ = thin(g, wanted_, settings.threads);
            graph_ = source_of(thinned_);
        }
    }

    template <class Options, class Run, class... Own>
    KITH_DETAIL_COLD void operator()(const method_info& about, Options options, const Run& run,
                                     const Own&... own) {
        if (about.name != name_) {
            return;
        }
        apply_settings(options, *settings_, own...);
        if constexpr (requires { options.reweight; }) { // it needs the graph as given too
            options.reweight = wanted_.reweight;
            found_ = run(graph_, options);
        } else {
            found_ = run(prepared(), options);
        }
    }

    KITH_DETAIL_COLD detection take() && {
        if (is_thinned()) {
            found_.parts.modularity.reset();
            found_.facts["edges_kept"] = thinned_.edge_count();
        }
        if (wanted_.reweight) {
            found_.mirrored = found_.mirrored || copy_.mirrored;
            found_.parts.modularity.reset();
            found_.facts["reweight"] =
                reweight_option().info.words[static_cast<std::size_t>(*wanted_.reweight)];
        }
        return std::move(found_);
    }

private:
    [[nodiscard]] bool is_thinned() const { return wanted_.min_weight || wanted_.strongest; }

    KITH_DETAIL_COLD graph_source prepared() {
        if (!wanted_.reweight) {
            return graph_;
        }
        copy_ = make_reweighted(graph_, *wanted_.reweight, settings_->threads);
        return source_of(copy_.graph);
    }

    graph_source graph_;
    std::string_view name_;
    const method_settings* settings_;
    preparation wanted_;
    csr_graph thinned_;
    reweighted_graph copy_;
    detection found_{};
};

} // namespace kith::detail
