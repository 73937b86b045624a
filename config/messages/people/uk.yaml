# People, roles and the station's policy.
role_refused: "Роль {role} не має на це права. Потрібна одна з ролей: {roles}."
