"""The survey's Example 1: six speakers, one room."""

import alldiff

model = alldiff.Model()
speakers = [
    model.int_var(3, 6, "Sebastian"),
    model.int_var(3, 4, "Frédéric"),
    model.int_var(2, 5, "Jan-Georg"),
    model.int_var(2, 4, "Krzysztof"),
    model.int_var(3, 4, "Maarten"),
    model.int_var(1, 6, "Luca"),
]
model += alldiff.all_different(speakers)

result = model.solve()
for speaker in speakers:
    print(speaker.name, result[speaker])
