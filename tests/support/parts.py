"""A user's program, for the tests of couple: parts.py SPEC.json [INPUT OUTPUT].

As a block, it has the cost  sum weight (quantity - wish)^2 / 2.  As a simulator, each outcome is
sum (slope y + bend y^2 / 2).  It logs every question, and from the one numbered `fails_from` to
`fails_to` it shows its `fault`."""

import json
import os
import sys
import time

with open(sys.argv[1]) as file:
    SPEC = json.load(file)


def plan(prices):
    sign = SPEC.get("sign", 1)
    moves = {good: -sign * prices[good] / weight for good, (weight, _) in SPEC["goods"].items()}
    return {
        "cost": sum(weight * moves[good] ** 2 / 2 for good, (weight, _) in SPEC["goods"].items()),
        "quantities": {good: wish + moves[good] for good, (_, wish) in SPEC["goods"].items()},
    }


def simulation(y):
    terms = SPEC["outcomes"].items()
    values = {o: sum(a * y[g] + b * y[g] ** 2 / 2 for g, (a, b) in t.items()) for o, t in terms}
    slopes = {o: {g: a + b * y[g] for g, (a, b) in t.items()} for o, t in terms}
    return {"outcomes": values} | ({"gradients": slopes} if SPEC.get("gradients") else {})


def misbehave(fault):
    print("noise\n" * 20000 + "last words", file=sys.stderr, flush=True)
    if fault == "crash":
        os.kill(os.getpid(), 9)
    if fault == "exit":
        sys.exit(7)
    if fault == "hang":
        os.fork()
        with open(sys.argv[1] + ".hung", "a") as log:
            print(os.getpid(), file=log)
        time.sleep(300)
    return fault


def reply(question):
    with open(sys.argv[1] + ".log", "a+") as log:
        log.write(question)
        log.seek(0)
        number = len(log.readlines())
    if SPEC.get("fails_from", 1e9) <= number <= SPEC.get("fails_to", 1e9):
        return misbehave(SPEC["fault"])
    asked = json.loads(question)
    return json.dumps(plan(asked["prices"]) if "goods" in SPEC else simulation(asked["quantities"]))


if len(sys.argv) > 2:
    with open(sys.argv[2]) as source:
        text = reply(source.read())
    with open(sys.argv[3], "w") as target:
        target.write(text)
    print("done")
else:
    for line in sys.stdin:
        print(reply(line), flush=True)
