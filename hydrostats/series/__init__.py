from .sample import TAILS, Sample, Tail

__all__ = ["TAILS", "Sample", "Tail"]
