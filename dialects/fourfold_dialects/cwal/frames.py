"""A function's or file's own names."""


class Frame:
    pass
