modlift_add_module(poly modlift::modarith)
