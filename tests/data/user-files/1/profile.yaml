extends: dstu-4276
void: {rest_under_s: 2}
rule: guarded
