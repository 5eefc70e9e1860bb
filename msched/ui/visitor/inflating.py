"""Unpacking what a link or saved work holds, without trusting its size."""

import zlib


def inflated(packed: bytes, most_bytes: int) -> bytes | None:
    """None if it is damaged. What is too long comes back cut, one byte past the limit."""
    unpacker = zlib.decompressobj()
    try:
        content = unpacker.decompress(packed, most_bytes + 1)
    except zlib.error:
        return None
    return content if unpacker.eof or len(content) > most_bytes else None
