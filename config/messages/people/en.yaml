# People, roles and the station's policy.
role_refused: "The role {role} may not do this. It needs one of: {roles}."
