// A network in the program's own structs, under its own names: who played whom in college football.
#include <kith/detect/leiden.hpp>
#include <kith/graph/keyed_graph.hpp>
#include <kith/graph/quotient.hpp>
#include <kith/metrics/profile.hpp>

#include <fstream>
#include <iostream>
#include <string>
#include <vector>

struct game {
    std::string team;
    std::string opponent;
};

int main() {
    std::vector<game> games;
    std::ifstream file("data/football.csv");
    file.ignore(100, '\n'); // the header
    for (game next; getline(getline(file, next.team, ','), next.opponent);) {
        games.push_back(next);
    }

    const kith::keyed_graph teams(games, &game::team, &game::opponent);
    const kith::partition found = kith::leiden(teams).partition; // on all threads
    const auto members = teams.communities(found);
    const auto profiles = kith::profile(teams, found);
    const kith::csr_graph between = kith::quotient(teams, found);

    for (kith::community_id c = 0; c < members.size(); ++c) {
        std::cout << "community " << c << ", inner weight " << profiles[c].inner_weight << ':';
        for (const std::string& team : members[c]) {
            std::cout << ' ' << team;
        }
        std::cout << "\n  linked to";
        for (const kith::community_id other : between.neighbours(c)) {
            std::cout << (other == c ? "" : ' ' + std::to_string(other));
        }
        std::cout << '\n';
    }
}
