"""Files and messages that Mohlat reads or writes. Pure: bytes go in, and bytes come out."""
