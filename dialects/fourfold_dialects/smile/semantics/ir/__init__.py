"""The intermediate representation (IR) of each unit, which the value analysis runs."""
