# Ukrainian. It was not reviewed by a native speaker.
language.decimal_mark: ","

# States and prompts that every procedure has
state.connecting: СТАРТ
state.done: ГОТОВО
state.invalid: НЕДІЙСНО
prompt.connecting: Триває під’єднання до приладів.
prompt.done: Випробування завершено.
prompt.invalid: Випробування завершено.

# Instruments and their lines
port_missing: "{instrument}: порту {port} немає. Перевірте, чи під’єднано адаптер; `sootline probe` покаже перелік портів."
port_busy: "{instrument}: порт {port} зайнятий. Закрийте іншу програму, що ним користується: програму виробника або інший Sootline."
port_forbidden: "{instrument}: немає дозволу відкрити {port}. У Linux додайте користувача до групи `dialout` і ввійдіть знову."
port_unreachable: "{instrument}: не вдається з’єднатися з {port} ({detail}). Перевірте адресу та чи ввімкнено пристрій."
port_unusable: "{instrument}: {port} не можна використати як послідовний порт ({detail}). Перевірте `port` і параметри лінії у файлі поста."
port_lost: "{instrument}: зв’язок на {port} втрачено й не відновлено. Перевірте кабель і адаптер."
no_reply: "{instrument}: немає відповіді на {port} ({line}). Перевірте кабель, швидкість обміну та чи прилад у режимі роботи з ПК."
no_good_reply: "{instrument}: на {port} ({line}) надходять байти, але правильної відповіді немає. Перевірте драйвер, його налаштування та швидкість обміну."
extra_silent: "{instrument}: показів не було. Цей прилад лише доповнює дані, тому випробування тривало далі."
driver_unconfirmed: "{instrument}: протокол драйвера {driver} не підтверджено. Порівняйте значення з дисплеєм приладу."

# Any test
aborted_by_operator: Оператор перервав випробування.
aborted_by_shutdown: Програма отримала команду зупинитися.
aborted_no_operator: Немає термінала, щоб відповідати на підказки. Запустіть із --unattended.
aborted_by_error: Випробування зупинила помилка в програмі. Повідомте про неї та додайте запис.
aborted_disk: Не вдалося зберегти запис. Звільніть місце на диску й повторіть випробування.
recording_cut: Запис обривається раніше, ніж закінчилося випробування.
calibration_expired: "{instrument}: строк дії калібрування минув {date}."
calibration_blocks: Відкалібруйте прилад і оновіть файл поста або випробовуйте з --override calibration.
calibration_overridden: "Обхід перевірки: випробування розпочато з простроченим калібруванням."
calibration_not_checked: "{instrument}: дату калібрування не перевірено. Додайте `valid_until` до файлу поста."
budget_incomplete: "Бюджет невизначеності неповний: у ньому немає невизначеності самого приладу. Укажіть калібрування `{instrument}` у файлі поста."
limit_unverified: "Граничне значення {limit} не звірено з текстом самого стандарту."
simulated: Це випробування виконано на симуляторах. Воно не стосується жодного транспортного засобу.
