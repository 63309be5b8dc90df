"""The well-known rotations, each as a spec."""
