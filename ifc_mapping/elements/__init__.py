"""From IFC entities to plain parts: a placed mesh, a make-up and an identity for each element."""
