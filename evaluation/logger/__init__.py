"""What a data logger's record shows (IEA-PVPS T18-02:2022, chapters 7 and 8). It needs NumPy."""
