r"""
Users' tables, read into codes and written back in the form they came in

A table is a nested list or tuple, a Sage vector or matrix, or a NumPy array. An integer in it is reduced
modulo `p` over a prime field, and is a code over an extension. A float must be whole.
"""

from typing import Any

import numpy as np
from sage.all import matrix, vector
from sage.rings.abc import IntegerModRing
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.structure.element import Matrix, Vector, parent

from sage_ringalg.arrays.fields import ArrayField, object_array
from sage_ringalg.kernels import _native
from sage_ringalg.support.checks import brief, finite_field, integer
from sage_ringalg.support.limits import require

NESTED = (list, tuple, range, Vector, Matrix, np.ndarray)


def is_nested(item: Any) -> bool:
    r"""
    Return whether ``item`` is a table and not an entry.

    EXAMPLES::

        sage: from sage_ringalg.arrays.tables import is_nested
        sage: is_nested(vector([1])), is_nested(polygen(ZZ))
        (True, False)
    """
    return isinstance(item, NESTED) and getattr(item, "ndim", 1) != 0


def as_array(table: Any) -> np.ndarray:
    r"""
    Return a table as a NumPy array with the same entries.

    EXAMPLES::

        sage: from sage_ringalg.arrays.tables import as_array
        sage: as_array([vector([1, 2]), (3, 4)]).shape
        (2, 2)
        sage: as_array([[1, 2], [3]])
        Traceback (most recent call last):
        ...
        ValueError: the table is ragged: its rows along axis 1 differ in length
    """
    if isinstance(table, np.ndarray):
        if np.ma.is_masked(table):
            raise ValueError("the table has masked entries")
        return np.asarray(table)
    if not is_nested(table):
        raise TypeError(f"a table must be a list, tuple, vector, matrix or NumPy array, not {brief(table)}")
    shape: list[Any] = []
    items = [table]
    while any(issubclass(kind, NESTED) for kind in set(map(type, items))) and any(map(is_nested, items)):
        rows = [item.rows() if isinstance(item, Matrix) else item for item in items]
        if len(lengths := {len(row) if is_nested(row) else None for row in rows}) > 1:
            raise ValueError(f"the table is ragged: its rows along axis {len(shape)} differ in length")
        shape.append(lengths.pop())
        require("memory", 16 * len(rows) * len(rows[0]), "reading the table")
        items = [entry for row in rows for entry in row]
    return object_array(items, shape)


def read_residue(entry: Any, modulus: int) -> int:
    r"""
    Return an integer, or an element of a ring that maps to the integers modulo ``modulus``, as a residue.

    EXAMPLES::

        sage: from sage_ringalg.arrays.tables import read_residue
        sage: read_residue(-1, 4), read_residue(Mod(7, 8), 4)
        (3, 3)
        sage: read_residue(Mod(1, 5), 4)
        Traceback (most recent call last):
        ...
        TypeError: 1 lies in Ring of integers modulo 5, which has no map to the integers modulo 4
    """
    ring = parent(entry)
    if not isinstance(ring, (IntegerModRing, FiniteField)):
        return integer(entry, "an entry") % int(modulus)
    if not isinstance(ring, IntegerModRing) or ring.order() % modulus:
        raise TypeError(f"{brief(entry)} lies in {ring}, which has no map to the integers modulo {modulus}")
    return int(entry) % int(modulus)


def read_residues(table: Any, modulus: int) -> np.ndarray:
    r"""
    Return a table over the integers modulo ``modulus``, as ``int64`` if products of two residues fit, else as objects.

    EXAMPLES::

        sage: from sage_ringalg.arrays.tables import read_residues
        sage: read_residues([[-1, 5.0]], 4)
        array([[3, 1]])
    """
    array, modulus = as_array(table), int(modulus)
    dtype = np.int64 if modulus < 2**31 else object
    require("memory", 24 * array.size, "the table")
    if array.dtype.kind in "biu" and modulus < 2**31:
        return (array.astype(np.uint64 if array.dtype.kind == "u" else np.int64) % modulus).astype(dtype, order="C")
    return np.fromiter((read_residue(entry, modulus) for entry in array.ravel().tolist()), dtype).reshape(array.shape)


def read_code(field: ArrayField, entry: Any) -> int:
    r"""
    Return the code of one entry of a table.

    EXAMPLES::

        sage: from sage_ringalg.arrays.fields import array_field
        sage: from sage_ringalg.arrays.tables import read_code
        sage: read_code(array_field(GF(4, "a")), 4)
        Traceback (most recent call last):
        ...
        ValueError: over a field of order 4 an integer must be from 0 to 3, not 4
    """
    ring = parent(entry)
    if ring is field.field:
        return field.code(entry)
    if isinstance(ring, (IntegerModRing, FiniteField)):
        if not (field.field.has_coerce_map_from(ring) or ring.order() == field.p):
            raise TypeError(f"{brief(entry)} lies in {ring}, not in {field.field}")
        return field.code(field.field(entry))
    value = integer(entry, "an entry")
    if field.degree > 1 and not 0 <= value < field.q:
        raise ValueError(
            f"over a field of order {field.q} an integer must be from 0 to {field.q - 1}, not {brief(value)}"
        )
    return value % field.q


def read_element(field: ArrayField, entry: Any) -> Any:
    r"""
    Return one entry of a table as an element of the field.

    EXAMPLES::

        sage: from sage_ringalg.arrays.fields import array_field
        sage: from sage_ringalg.arrays.tables import read_element
        sage: read_element(array_field(GF(4, "a")), 2)
        a
    """
    return field.element(read_code(field, entry))


def read_table(field: ArrayField, table: Any) -> np.ndarray:
    r"""
    Return the codes of a table, in a new contiguous array.

    EXAMPLES::

        sage: import numpy as np
        sage: from sage_ringalg.arrays.fields import array_field
        sage: from sage_ringalg.arrays.tables import read_table
        sage: read_table(array_field(GF(7)), np.array([-1, 9]))
        array([6, 2], dtype=uint8)
    """
    array = table if type(table) is np.ndarray else as_array(table)
    require("memory", array.size * field.entry_bytes, "the table")
    if field.q <= 2**64 and (codes := _native.narrow(array, field.dtype, field.q - 1)) is not None:
        return codes
    kind, width = array.dtype.kind, array.dtype.itemsize
    if kind not in "biufO":
        raise TypeError(f"a table must hold integers or field elements, not {array.dtype}")
    require("memory", 3 * array.size * width, "the table")
    if kind == "f" and width > 2 and np.all(np.abs(array) < 2.0**62) and not np.any(array % 1):
        return read_table(field, array.astype(np.int64))
    if kind in "fO" or field.q > 2**64:
        entries = array.ravel().tolist()
        return np.fromiter((read_code(field, entry) for entry in entries), field.dtype).reshape(array.shape)
    if kind == "b":
        return array.astype(field.dtype, order="C")
    if not (array.dtype.isnative and array.flags.c_contiguous and array.flags.aligned):
        return read_table(field, array.astype(array.dtype.newbyteorder("="), order="C"))
    if field.degree > 1:
        read_code(field, array.min() if array.min() < 0 else array.max())  # raises
    if kind == "u":
        return (array % array.dtype.type(field.p)).astype(field.dtype)
    if field.p >> 63:
        return np.where(array < 0, np.uint64(field.p) + array.astype(np.uint64), array.astype(np.uint64))
    return (array % np.promote_types(array.dtype, np.min_scalar_type(-field.p - 1)).type(field.p)).astype(field.dtype)


def write_table(field: ArrayField, codes: np.ndarray, *models: Any) -> Any:
    r"""
    Return codes in the form of the tables ``models``: NumPy if one of them is, else Sage's if one is, else lists.

    EXAMPLES::

        sage: from sage_ringalg.arrays.fields import array_field
        sage: from sage_ringalg.arrays.tables import write_table
        sage: F = array_field(GF(4, "a"))
        sage: write_table(F, F.constant(2), vector([0])), write_table(F, F.constant(2), [0])
        ((a), [a])
    """
    if any(isinstance(model, np.ndarray) for model in models):
        return codes
    entries = field.decode(codes).tolist()
    if codes.ndim <= 2 and any(isinstance(model, (Vector, Matrix)) for model in models):
        return vector(field.field, entries) if codes.ndim == 1 else matrix(field.field, *codes.shape, entries)
    return entries


def common_field(*arrays: np.ndarray) -> Any:
    r"""
    Return the finite field that holds the Sage elements in some arrays.

    EXAMPLES::

        sage: from sage_ringalg.arrays.tables import as_array, common_field
        sage: common_field(as_array([1, GF(2)(1)]), as_array([GF(4, "a").gen()]))
        Finite Field in a of size 2^2
    """
    rings = {parent(entry) for array in arrays if array.dtype == object for entry in array.flat}
    fields = [finite_field(ring) for ring in rings if isinstance(ring, (IntegerModRing, FiniteField))]
    if not fields:
        raise TypeError("the entries do not tell their field: give field=")
    return max(fields, key=lambda field: (field.order(), repr(field)))
