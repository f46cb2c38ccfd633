from types import FunctionType

from tools.mutants import mutants_of


def test_each_mutant_differs_from_its_function_in_one_place(tmp_path):
    path = tmp_path / "rule.py"
    path.write_text("def is_late(day, due, waived):\n    return day > due and not waived\n")
    cases = [(1, 2, False), (2, 2, False), (3, 2, False), (3, 2, True)]
    answers = {
        str(mutant).rpartition("=>  ")[2]: [FunctionType(mutant.compiled(), {})(*c) for c in cases]
        for mutant in mutants_of(path)
    }
    assert answers == {
        "not waived": [True, True, True, False],
        "day > due": [False, False, True, True],
        "day >= due": [False, True, True, False],
    }
