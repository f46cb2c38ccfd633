import pytest

from tools.public_names import private_imports


@pytest.mark.parametrize(
    ("importer", "statement", "fault"),
    [
        ("pages/desk.py", "from store import users", None),
        ("pages/desk.py", "from store.users import find", None),
        ("pages/desk.py", "from store.users import row", "store.users does not list row"),
        ("pages/desk.py", "from store.users.rows import find", "store.users does not list rows"),
        ("pages/desk.py", "import store.tables", "store does not list tables"),
        ("store/tables.py", "from store.users.rows import row", "store.users does not list rows"),
        ("store/users/tokens.py", "from store.users.rows import row", None),
        ("store/users/tokens.py", "from store.users.rows import _hash", "_hash is private"),
    ],
)
def test_from_outside_a_folder_only_its_listed_names_are_imported(
    tmp_path, importer, statement, fault
):
    files = {
        "store/__init__.py": '__all__ = ["users"]',
        "store/users/__init__.py": '__all__ = ["find"]',
        importer: statement,
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    found = list(private_imports(tmp_path, ["pages", "store"]))
    assert found == ([f"{importer}:1: {fault}"] if fault else [])
