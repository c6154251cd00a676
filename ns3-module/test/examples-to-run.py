# The examples that ns-3's test.py runs: (command, whether to run it, and under Valgrind too).
cpp_examples = [
    ("fever-point-to-point", "True", "False"),
    ("fever-drifting-partition --partition=100s", "True", "False"),
    ("fever-own-trace-source", "True", "False"),
]

python_examples = []
