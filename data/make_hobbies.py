"""Writes hobbies.edges, hobbies.tags and hobbies.truth: a small synthetic follow network."""

import random
from pathlib import Path

GROUPS = {
    "climbers": ["climbing", "bouldering", "alpine routes", "camping"],
    "cooks": ["cooking", "sourdough", "street food", "川菜"],
    "go players": ["围棋", "board games", "tsumego", "chess"],
    "musicians": ["jazz", "double bass", "vinyl", "sight reading"],
}
COMMON_TAGS = ["news", "travel", "cats", "films", "coffee", "photography"]
USERS = 120
FOLLOWS = 8


def write(extension: str, lines: list[str]) -> None:
    path = Path(__file__).parent / f"hobbies.{extension}"
    path.write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")


def main() -> None:
    chance = random.Random(1)
    users = [f"user{number:03}" for number in range(USERS)]
    groups = {user: chance.sample(list(GROUPS), 1 + (chance.random() < 0.1)) for user in users}
    follows, tags = [], []
    for user in users:
        peers = [other for other in users if set(groups[other]) & set(groups[user])]
        followed = {
            chance.choice(users if chance.random() < 0.1 else peers) for _ in range(FOLLOWS)
        }
        follows += [f"{user}\t{other}" for other in sorted(followed - {user})]
        held = [
            tag
            for group in groups[user]
            for rank, tag in enumerate(GROUPS[group], start=1)
            if chance.random() < 0.8 / rank
        ]
        tags.append("\t".join([user, *held, *chance.sample(COMMON_TAGS, chance.randrange(3))]))
    write("edges", ["# Directed graph: synthetic, who follows whom", *follows])
    write("tags", ["# Synthetic: a user, then the user's tags", *tags])
    memberships = [f"{user}\t{group}" for user in users for group in groups[user]]
    write("truth", ["# Synthetic: the planted groups", "node\tcommunity", *memberships])


if __name__ == "__main__":
    main()
