# The user links GMP, which a project that wants this header has found already.
modlift_add_module(gmp modlift::poly)
