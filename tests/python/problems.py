from pathlib import Path

import numpy as np

import alldiff

ROOT = Path(__file__).resolve().parents[2]

SPEAKERS = {
    "Sebastian": range(3, 7),
    "Frédéric": range(3, 5),
    "Jan-Georg": range(2, 6),
    "Krzysztof": range(2, 5),
    "Maarten": range(3, 5),
    "Luca": range(1, 7),
}
TIMETABLES = [[6, 3, 5, 2, 4, 1], [6, 4, 5, 2, 3, 1]]


def queens(n):
    model = alldiff.Model()
    row = model.int_vars(n, 1, n, "row")
    model += [alldiff.all_different(row + slope * np.arange(n)) for slope in (-1, 0, 1)]
    return model, row


def golomb(marks):
    model = alldiff.Model()
    x = model.int_vars(marks, 0, marks * marks)
    model += x[0] == 0, x[:-1] < x[1:]
    model += alldiff.all_different(x[j] - x[i] for j in range(marks) for i in range(j))
    model.minimize(x[-1])
    return model, x
