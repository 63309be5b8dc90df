"""The judge and the report: plain Python that shares nothing with the compiler."""
