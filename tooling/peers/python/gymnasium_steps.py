"""Prints, as JSON, what Gymnasium's tasks do from given states under given actions.

Usage: python gymnasium_steps.py CASES LENGTH [TASK ...]      (needs gymnasium and mujoco)

Each case starts at a state that random play reached and takes LENGTH actions, or fewer if it terminates. A fifth of
the action values lie outside the bounds.
"""

import json
import sys

import gymnasium
import mujoco
import numpy

TASKS = {
    "pendulum": "Pendulum-v1",
    "cartpole": "CartPole-v1",
    "hopper": "Hopper-v5",
    "halfcheetah": "HalfCheetah-v5",
    "walker2d": "Walker2d-v5",
    "ant": "Ant-v5",
    "humanoid": "Humanoid-v5",
    "swimmer": "Swimmer-v5",
    "reacher": "Reacher-v5",
    "inverted-pendulum": "InvertedPendulum-v5",
}
RESETS = 2000


def get_state(env):
    return numpy.array(env.state_vector() if hasattr(env, "model") else env.state, dtype=float)


def set_state(env, state):
    if hasattr(env, "model"):
        mujoco.mj_resetData(env.model, env.data)
        env.set_state(state[: env.model.nq], state[env.model.nq :])
    else:
        env.reset()
        env.state = state.copy()


def draw_action(env, rng):
    space = env.action_space
    if isinstance(space, gymnasium.spaces.Discrete):
        return int(rng.integers(space.n))
    return numpy.round(1.25 * rng.uniform(space.low, space.high), 2)


def visited_states(env, rng):
    """Every third state of random play, with episodes cut at 200 steps."""
    while True:
        env.reset()
        for step in range(200):
            if env.step(draw_action(env, rng))[2]:
                break
            if rng.integers(3) == 0:
                yield get_state(env)


def run_case(env, state, length, rng):
    set_state(env, state)
    actions, rewards, terminated = [], [], False
    while len(actions) < length and not terminated:
        action = draw_action(env, rng)
        observation, reward, terminated, _, _ = env.step(action)
        actions.append(numpy.asarray(action).tolist())
        rewards.append(float(reward))
    ending = {"observation": observation.tolist(), "terminated": bool(terminated)}
    return {"state": state.tolist(), "actions": actions, "rewards": rewards, **ending}


def describe(name, cases, length):
    env = gymnasium.make(TASKS[name]).unwrapped
    rng = numpy.random.default_rng(0)
    starts = []
    for seed in range(RESETS):
        env.reset(seed=seed)
        starts.append(get_state(env))
    walk = visited_states(env, rng)
    states = [next(walk) for _ in range(cases)]
    return {
        "timeLimit": gymnasium.spec(TASKS[name]).max_episode_steps,
        "actionLimit": numpy.round(numpy.asarray(getattr(env.action_space, "high", []), dtype=float), 6).tolist(),
        "startMeans": numpy.round(numpy.mean(starts, 0), 6).tolist(),
        "startDeviations": numpy.round(numpy.std(starts, 0), 6).tolist(),
        "cases": [run_case(env, state, length, rng) for state in states],
    }


if __name__ == "__main__":
    cases, length, *names = sys.argv[1:]
    json.dump({name: describe(name, int(cases), int(length)) for name in names or TASKS}, sys.stdout, separators=",:")
