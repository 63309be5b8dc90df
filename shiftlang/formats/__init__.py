"""Files in and out. Each format has one home, with its reader beside its writer."""
