"""Prints app_usage.csv: made-up sessions for the paper's query by app and platform.

Usage: python3 examples/make_app_usage.py > examples/app_usage.csv
"""

import random

APPS = {"Youtube": 30, "Instagram": 24, "TikTok": 20, "Reddit": 14, "X": 10, "Maps": 2}
PLATFORMS = {"android": 60, "iOS": 40}
USERS = 1000


def pick(source: random.Random, weights: dict[str, int]) -> str:
    return source.choices(list(weights), list(weights.values()))[0]


def main() -> None:
    source = random.Random(1)
    print("user,app,platform,minutes")
    for user in range(USERS):
        platform = pick(source, PLATFORMS)
        for _ in range(1 + int(3 * source.random())):
            print(f"u{user},{pick(source, APPS)},{platform},{90 * source.random() ** 2:.1f}")
    # A group of one, which a private result must not show.
    print(f"u{USERS},Diary,iOS,42.0")


if __name__ == "__main__":
    main()
