"""Fuzzing of the file readers. Run `python -m fuzz GROUP`; it needs atheris."""
