"""The printed pages of a logger's file, after IEA-PVPS T18-02:2022. They use no colour."""
