"""Compile the statements that every step runs only once, and hand them straight to the driver.

They are written in SQLAlchemy like any other. Its general way of running one costs several times
what SQLite takes to answer: with plain SQLAlchemy in place of this module, `make benchmark` counts
27% fewer approval steps a second. Remove this module if that figure falls under 20%.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import Any

from pydantic_core import to_json
from sqlalchemy import Boolean, ColumnElement, Connection, Date, Dialect, Select, bindparam
from sqlalchemy.exc import DBAPIError
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.sql.compiler import SQLCompiler
from sqlalchemy.sql.expression import ClauseElement, FunctionElement
from sqlalchemy.types import TypeEngine, UserDefinedType

Values = Mapping[str, Any]
_Convert = Callable[[Any], Any] | None


def fetch(connection: Connection, query: Select[*tuple[Any, ...]], **values: Any) -> list[Any]:
    prepared = _prepare(query, connection.dialect, ())
    rows = prepared.run(connection, [values]).fetchall()
    if not prepared.readers:
        return list(rows)
    converted = [list(row) for row in rows]
    for index, read in prepared.readers:
        for row in converted:
            row[index] = read(row[index])
    return converted


def write(connection: Connection, statement: ClauseElement, rows: Sequence[Values]) -> None:
    """Run a statement for each row. An insert or an update sets the columns of the first row."""
    if rows:
        _prepare(statement, connection.dialect, tuple(rows[0])).run(connection, rows)


def among(column: ColumnElement[Any], name: str) -> ColumnElement[bool]:
    """Write `IN` over a list that is given under `name`, as one parameter whatever its length."""
    return _Among(column, bindparam(name, type_=_List())).as_comparison(1, 2)


class _Prepared:
    def __init__(self, statement: ClauseElement, dialect: Dialect, keys: tuple[str, ...]) -> None:
        table = getattr(statement, "table", None)
        columns = None if table is None else [key for key in keys if key in table.c]
        compiled = statement.compile(dialect=dialect, column_keys=columns)
        assert isinstance(compiled, SQLCompiler)
        self._sql, self._by_name = compiled.string, not compiled.positional
        self._names = list(compiled.positiontup or compiled.bind_names.values())
        binds = [compiled.binds[name] for name in self._names]
        self._fixed = {
            n: b.value for n, b in zip(self._names, binds, strict=True) if not b.required
        }
        writers = (_writer(bind.type, dialect) for bind in binds)
        self._writers = [(index, write) for index, write in enumerate(writers) if write]
        selected = statement.selected_columns if isinstance(statement, Select) else ()
        readers = (c.type.dialect_impl(dialect).result_processor(dialect, None) for c in selected)
        self.readers = [(index, read) for index, read in enumerate(readers) if read]

    def run(self, connection: Connection, rows: Sequence[Values]) -> Any:
        driver: Any = connection.connection.driver_connection
        try:
            if len(rows) == 1:
                return driver.execute(self._sql, self._arguments(rows[0]))
            return driver.cursor().executemany(self._sql, list(map(self._arguments, rows)))
        except connection.dialect.loaded_dbapi.Error as error:
            base = connection.dialect.loaded_dbapi.Error
            raise DBAPIError.instance(self._sql, None, error, base) from error

    def _arguments(self, row: Values) -> object:
        values = {**self._fixed, **row} if self._fixed else row
        arguments = [values[name] for name in self._names]
        for index, convert in self._writers:
            arguments[index] = convert(arguments[index])
        return dict(zip(self._names, arguments, strict=True)) if self._by_name else arguments


def _writer(kind: TypeEngine[Any], dialect: Dialect) -> _Convert:
    convert: _Convert = kind.dialect_impl(dialect).bind_processor(dialect)
    if convert and isinstance(kind, Date):  # SQLite's, to the same text
        return lambda day: day and day.isoformat()
    return convert


_prepare = lru_cache(maxsize=512)(_Prepared)


class _List(UserDefinedType[Any]):
    cache_ok = True

    def bind_processor(self, dialect: Dialect) -> _Convert:
        return (lambda values: to_json(list(values)).decode()) if dialect.name == "sqlite" else list


class _Among(FunctionElement[bool]):
    inherit_cache = True
    type = Boolean()


@compiles(_Among)
def _compile_among(element: _Among, compiler: SQLCompiler, **options: Any) -> str:
    column, values = (compiler.process(clause, **options) for clause in element.clauses)
    if compiler.dialect.name == "sqlite":
        return f"{column} IN (SELECT value FROM json_each({values}))"
    return f"{column} = ANY({values})"
