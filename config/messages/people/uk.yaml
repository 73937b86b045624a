# What the policy refuses.
policy_forbids.typed_values: Політика поста забороняє вводити значення вручну. Проведіть випробування на приладах.
policy_forbids.typed_limit: Політика поста забороняє вводити межу вручну. Приберіть її та вкажіть клас або дані транспортного засобу, які визначають межу.
policy_forbids.other_profiles: "Політика поста дозволяє для цього випробування лише власний профіль {profile}. Не вказуйте профіль."
policy_forbids.other_rule: "Політика поста дозволяє лише правило прийняття рішення свого профілю, {rule}. Не вказуйте правило."
policy_forbids.overrides: Політика поста забороняє обходити перевірки. Усуньте причину, а тоді випробовуйте.
policy_requires.vehicle: Політика поста вимагає вказати номерний знак або назву транспортного засобу (`vehicle`).
policy_requires.operator: Політика поста вимагає вказати ім’я оператора (`operator`).
policy_requires.vin: Політика поста вимагає вказати ідентифікаційний номер транспортного засобу (`vin`).
policy_requires.customer: Політика поста вимагає вказати замовника (`customer`).
policy_requires.odometer_km: Політика поста вимагає вказати показ одометра (`odometer_km`).
policy_requires.ambient_c: Політика поста вимагає вказати температуру повітря (`ambient_c`).
policy_requires.pressure_kpa: Політика поста вимагає вказати атмосферний тиск (`pressure_kpa`).
policy_requires.humidity_percent: Політика поста вимагає вказати вологість повітря (`humidity_percent`).
policy_requires.limit: Політика поста вимагає межі, а це випробування її не матиме. Вкажіть клас або дані транспортного засобу, які її визначають, чи саму межу.
policy_requires.chosen_limit: Політика поста вимагає межі, а це випробування її не матиме. Вкажіть клас або дані транспортного засобу, які її визначають.
aborted_by_policy: Випробування зупинено, бо запитано обхід перевірки, якого пост не дозволяє.

# Overrides.
prompt.no_override.calibration: "Строк калібрування приладу {instrument} сплив {date}, і політика поста забороняє з ним випробовувати. Перервіть випробування та повідомте керівника."
prompt.no_override.oil: "Температура оливи {oil_c} °C, нижча за {least_c} °C. Прогрійте двигун: політика поста забороняє випробовувати холодний."
override_needs_supervisor: Обійти перевірку може лише керівник. Попросіть його дозволу.
override_by_no_supervisor: "{name} не є керівником цього поста й не може дозволити обхід перевірки."
override_needs_name: Для обходу перевірки потрібне ім’я керівника, який його дозволяє (`--override-by`).
override_needs_reason: Для обходу перевірки потрібна причина (`--override-reason`).
override_signed.calibration: "Дозвіл на випробування з простроченим калібруванням: {by}. Причина: {reason}"
override_signed.oil: "Дозвіл на випробування холодного двигуна: {by}. Причина: {reason}"

# Signing in, and the roles.
person.operator: оператор
person.supervisor: керівник
person.auditor: аудитор
person.admin: адміністратор
role_refused.operator: Оператор не має на це права.
role_refused.supervisor: Керівник не має на це права.
role_refused.auditor: Аудитор може все читати, але нічого не може змінювати.
sign_in.name: Ім’я
sign_in.password: Пароль
sign_in.token: Токен доступу
sign_in.submit: Увійти
sign_in_needed: "Увійдіть або надішліть токен як `Authorization: Bearer TOKEN`."
sign_in_ended: Ваш сеанс завершився. Увійдіть знову; розпочате випробування триває.
sign_in_overloaded: Забагато одночасних спроб увійти. Спробуйте за хвилину.
wrong_password: Хибне ім’я або пароль.
wrong_token: Токен хибний або його відкликано.
too_many_guesses: "Забагато хибних паролів. Зачекайте {seconds} с і спробуйте знову."
users_unreadable: Файл користувачів поста не вдається прочитати, тому вхід закрито. Причину адміністраторові покаже `sootline users list`.

# The sealed log. An entry's name stands beside its sentence.
log.signed_in: "Вхід з адреси {client}."
log.signed_out: "Вихід з адреси {client}."
log.sign_in_refused: "Відмовлено у вході з адреси {client}. {reasons}"
log.refused: "Відмовлено: {act}, від {client}. {reasons}"
log.omitted: "Подальші події лише пораховано. {omitted}: {count}."
log.user_added: "Користувача додано з роллю «{role}», з облікового запису комп’ютера {login}."
log.user_removed: "Користувача ({role}) вилучено, з облікового запису комп’ютера {login}."
log.password_changed: "Користувачеві ({role}) задано новий пароль, з облікового запису комп’ютера {login}."
log.token_added: "Токен створено для ролі «{role}», з облікового запису комп’ютера {login}."
log.token_revoked: "Токен ({role}) відкликано, з облікового запису комп’ютера {login}."
log.users_edited: "Файл користувачів змінено поза Sootline. Тепер у ньому: {accounts}."
log.policy_changed: "Політика лінії {lane} тепер така: {policy}."
log.head_lost: Файл audit.head був відсутній або пошкоджений, тож записи перед цим могли бути вилучені.
log_fault.missing: Журнал видалено.
log_fault.head: Файл audit.head відсутній або змінений, тож кінець журналу могли відрізати.
log_fault.head_was_lost: "Файл audit.head було втрачено перед записом рядка {line}, тож там можуть бути відсутні записи."
log_fault.edited: "Рядок {line} журналу змінено, або його записав не цей пост."
log_fault.gap: "Перед рядком {line} журналу записи вилучено або переставлено."
log_fault.cut: "Журнал закінчується записом {last}, а найновішого, {newest}, у ньому немає."
log_fault.mark: "У журналі немає запису {number}, який був там на початку випробування {test}."
log_fault.torn: Журнал закінчується незавершеним рядком, який не є записом. Він лишився після збою, або його хтось дописав.
log_fault.users: Файл users.json не такий, яким його залишила остання зміна в журналі.

# The report.
report.started_by: Хто розпочав
report.started_by.password: "{name} ({role}), вхід за паролем"
report.started_by.token: "Програма {name} ({role}), за своїм токеном"

# The console.
console.notice.prompt.calibration: "{instrument}: строк калібрування сплив {date}. Перервіть випробування або обійдіть перевірку."
console.notice.prompt.oil: "Температура оливи {oil_c} °C, нижча за {least_c} °C. Прогрійте двигун або обійдіть перевірку."
console.sign_out: Вийти
console.service_token: Токен служби
console.field.override_by: Обхід перевірки дозволено
console.field.override_reason: Причина обходу перевірки
console.override.open: Обійти перевірку…
console.override.title: Обхід непройденої перевірки
console.override.sealed: Ім’я та причину буде запечатано з випробуванням і надруковано в протоколі.
console.override.needs_supervisor: Це має дозволити керівник, вказавши власне ім’я та пароль.
console.override.by: Хто дозволяє
console.override.supervisor: Ім’я керівника
console.override.password: Пароль керівника
console.override.reason: Причина
console.override.allow: Дозволити випробування
console.override.cancel: Скасувати
console.log: Журнал
console.log.intact: Цілий
console.log.altered: Змінено
console.log.number: №
console.log.name: Користувач або токен
console.log.event: Подія
console.log.details: Подробиці
console.log.empty: Записів немає.
console.log.count: "Записів: {total}"
console.log.event.signed_in: Вхід
console.log.event.signed_out: Вихід
console.log.event.sign_in_refused: Відмова у вході
console.log.event.refused: Відмова
console.log.event.omitted: Пораховані події
console.log.event.user_added: Користувача додано
console.log.event.user_removed: Користувача вилучено
console.log.event.password_changed: Новий пароль
console.log.event.token_added: Токен створено
console.log.event.token_revoked: Токен відкликано
console.log.event.users_edited: Користувачів змінено вручну
console.log.event.policy_changed: Політику змінено
console.log.event.head_lost: Кінець журналу втрачено
