// Follows a network as it grows. Communities keep their labels from one day to the next.
#include <kith/tracking/tracker.hpp>

#include <iostream>
#include <string>

int main() {
    kith::tracker<std::string> friends;
    const auto name = [](int day, int i) {
        return std::string(1, static_cast<char>('a' + day)) + std::to_string(i);
    };
    for (int day = 0; day < 4; ++day) {
        // Five people arrive who all know each other, and one of them knows someone already here.
        for (int i = 0; i < 5; ++i) {
            for (int j = 0; j < i; ++j) {
                friends.add_edge(name(day, i), name(day, j));
            }
        }
        if (day > 0) {
            friends.add_edge(name(day, 0), name(0, day));
        }

        const auto changes = friends.commit();
        std::cout << "day " << day << ": " << changes.moves.size() << " nodes have a new label";
        for (const kith::tracker_event& event : changes.events) {
            std::cout << ", " << (event.to.empty() ? event.from : event.to)[0] << ' '
                      << to_string(event.kind);
        }
        std::cout << '\n';
    }
    std::cout << "b2 is in " << friends.community_of("b2") << '\n';
}
