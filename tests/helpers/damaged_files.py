"""Random damage to the text of an IFC file."""

import re

TOKEN = re.compile(r"#\d+(?!\d*=)|-?\d+\.\d*|'[^']*'|\$|\.[A-Z_]+\.|\([^()]*\)")
WRONG = [
    "$",
    "*",
    "0.",
    "-1.",
    "1.E300",
    "1.E-300",
    "9.E5",
    "()",
    "''",
    "#999999",
    "(#1)",
    ".T.",
    "(0.,0.,0.)",
]


def damaged(text, rng):
    lines = text.splitlines()
    for _ in range(rng.choice((1, 1, 3))):
        i = rng.randrange(7, len(lines) - 2)
        tokens = list(TOKEN.finditer(lines[i]))
        harm = rng.random()
        if harm < 0.1 or not tokens:
            lines[i] = lines[i][: rng.choice((0, rng.randrange(len(lines[i]) + 1)))]
        else:
            token = rng.choice(tokens)
            wrong = rng.choice(WRONG) if harm < 0.7 else f"#{rng.randrange(1, len(lines))}"
            lines[i] = lines[i][: token.start()] + wrong + lines[i][token.end() :]
    return "\n".join(lines)
