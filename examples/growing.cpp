// Follows a network as it grows. Communities keep their labels from one day to the next.
#include <kith/detect/update.hpp>

#include <iostream>
#include <vector>

int main() {
    std::vector<std::vector<int>> friends;
    std::vector<std::uint32_t> labels;
    for (kith::node_id day = 0; day < 4; ++day) {
        // Five people arrive who all know each other, and one of them knows someone already here.
        std::vector<kith::node_id> changed;
        const auto link = [&](kith::node_id u, kith::node_id v) {
            friends[u].push_back(static_cast<int>(v));
            friends[v].push_back(static_cast<int>(u));
            changed.insert(changed.end(), {u, v});
        };
        friends.resize(friends.size() + 5);
        for (kith::node_id v = 5 * day; v < friends.size(); ++v) {
            for (kith::node_id u = 5 * day; u < v; ++u) {
                link(u, v);
            }
        }
        if (day > 0) {
            link(5 * day, day);
        }

        const auto found = kith::update(friends, labels, {.changed = changed});
        labels = found.membership;
        std::cout << "day " << day << ": " << found.moved << " moved";
        for (const kith::community_event& event : found.events) {
            std::cout << ", " << (event.to.empty() ? event.from : event.to)[0] << ' '
                      << to_string(event.kind);
        }
        std::cout << '\n';
    }
}
