#include "nodes.hpp"

#include "json_text.hpp"

#include <algorithm>
#include <cmath>

namespace kith::report {

std::string near_list(std::span<const detail::weighed_label> near, double volume) {
    return json_list(near, [&](const detail::weighed_label& other) {
        return message('[', other.label, ',', std::lround(other.votes / volume * 1000), ']');
    });
}

node_records::node_records(const subject& given, const detail::graph_view& g,
                           const std::vector<survey>& scales, std::size_t chosen,
                           std::span<const community_id> copy_homes)
    : given_(&given), graph_(g), scales_(&scales), chosen_(&scales[chosen]),
      copy_homes_(copy_homes), places_(g.nodes, none) {
    if (const layered_graph* slices = given.input.layers; given.input.sliced) {
        copies_ = detail::jagged<detail::endpoints>::collect(g.nodes, [&](const auto& put) {
            for (node_id s = 0; s < slices->layer_count(); ++s) {
                for (node_id copy = slices->first_copy(s); copy < slices->first_copy(s + 1);
                     ++copy) {
                    put(slices->node_of(copy), detail::endpoints{s, copy});
                }
            }
        });
    }
}

node_id node_records::place_of(node_id v) {
    if (places_[v] == none) {
        (text_ += count_ == 0 ? "" : ",\n") += record_of(v);
        places_[v] = count_++;
    }
    return places_[v];
}

/// The fields are those that common.js names.
std::string node_records::record_of(node_id v) {
    constexpr std::size_t most_near = 5;
    constexpr std::size_t most_memberships = 20;
    constexpr std::size_t bytes_for_names = 3'000'000;
    constexpr std::size_t least_name = 80;
    const std::span<const community_id> homes = chosen_->homes();
    auto add =
        sums_.start(detail::listed_count(graph_, v), chosen_->communities().community_count());
    double volume = 0;
    node_id links = 0;
    detail::for_each_link(graph_, v, [&](node_id u, double weight) {
        volume += weight;
        ++links;
        if (homes[u] != none) {
            add(homes[u], weight);
        }
    });
    const auto memberships = [&](const survey& scale) {
        std::vector<detail::weighed_label> own;
        for (const membership& m : scale.communities()[v]) {
            own.push_back({m.community, m.strength});
        }
        return own.size() == 1
                   ? message(own[0].label)
                   : json_list(heaviest(own, most_memberships), &detail::weighed_label::label);
    };
    return message(
        '[', json_string((*given_->names)[v], std::max(least_name, bytes_for_names / graph_.nodes)),
        ',', links, ',',
        given_->confidence.empty() ? "null" : message(std::lround(100 * given_->confidence[v])),
        ',', json_list(*scales_, memberships), ',',
        near_list(heaviest(add.finish(), most_near), volume),
        given_->input.sliced ? ',' + stays_of(v) : "", ']');
}

/// The slice in which each stay in a community starts, and that community.
std::string node_records::stays_of(node_id v) const {
    constexpr std::size_t most_stays = 30;
    std::vector<std::string> stays;
    community_id last = none;
    for (const auto [slice, copy] : copies_[v]) {
        if (copy_homes_[copy] != none &&
            std::exchange(last, copy_homes_[copy]) != copy_homes_[copy] &&
            stays.size() < most_stays) {
            stays.push_back(
                message('[', json_string(given_->input.layer_name(slice), 40), ',', last, ']'));
        }
    }
    return json_list(stays);
}

/// Each entry is a digit for the length that its name shares with the one before, the rest of the
/// name, and a bar. The communities follow, each as `width` digits. Empty if it would be too long.
std::string node_records::index(std::size_t most_bytes) const {
    constexpr std::string_view digits =
        "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ-_";
    constexpr std::size_t base = digits.size();
    const node_names& names = *given_->names;
    std::size_t width = 1;
    for (std::uint64_t all = base; all <= chosen_->communities().community_count(); all *= base) {
        ++width;
    }
    std::string text;
    std::string homes;
    for (node_id v = 0; v < names.size() && text.size() + homes.size() <= most_bytes; ++v) {
        const std::string_view name = names[v];
        const std::string_view before = v == 0 ? "" : names[v - 1];
        std::size_t shared = 0;
        while (shared < std::min<std::size_t>({name.size(), before.size(), base - 1}) &&
               name[shared] == before[shared] && static_cast<unsigned char>(name[shared]) < 0x80) {
            ++shared;
        }
        if (name.find('|') != std::string_view::npos) {
            return "";
        }
        ((text += digits[shared]) += name.substr(shared)) += '|';
        for (std::size_t i = 0, value = node_id{chosen_->homes()[v] + 1}; i < width;
             ++i, value /= base) {
            homes += digits[value % base];
        }
    }
    text = message("{\"width\":", width, ",\"homes\":\"", homes,
                   "\",\"names\":", json_string(text, none), '}');
    return text.size() <= most_bytes ? text : "";
}

std::string node_records::finish(std::size_t most_bytes) {
    constexpr std::size_t smallest_record = 30;
    const auto room = [&] { return most_bytes - std::min(most_bytes, text_.size()); };
    const std::size_t left = graph_.nodes - count_;
    const std::size_t usual = std::max(smallest_record, text_.size() / std::max(count_, 1U));
    const std::string compact = left * usual > room() / 2 ? index(room()) : "";
    most_bytes -= compact.size();
    for (node_id v = 0; v < graph_.nodes && room() != 0; ++v) {
        place_of(v);
    }
    return message("\"records\":[", text_,
                   "],\n\"index\":", compact.empty() || count_ == graph_.nodes ? "null" : compact);
}

} // namespace kith::report
