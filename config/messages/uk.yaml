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
percent_of_percent: "{place}: `{written}` прочитано як частку показу, хоча сама величина виражена у %. Якщо значення абсолютне, як у більшості свідоцтв, напишіть `{absolute}`. Якщо це частка показу, напишіть `{relative}`."
limit_unverified: "Граничне значення {limit} не звірено з текстом самого стандарту."
limit_above_class: "Задана норма {limit} м⁻¹ вища за {class_limit} м⁻¹ для `{name}`. Звірте її з табличкою виробника."
limit_not_opacity: "Норма {percent} % — це димність, якої випробування {procedure} не оцінює. Норму у % задавайте лише для випробування димності."
limit_slip.opacity: "Норма димності {limit} м⁻¹ перевищує {most} м⁻¹, і за нею пройшов би будь-який автомобіль. Якщо це відсотки, напишіть {limit}%. Якщо це м⁻¹, перевірте, чи не пропущено кому."
limit_slip.smoke_point: "Норма димності {limit} м⁻¹ лежить поза межами {least}–{most} м⁻¹. Якщо пропущено кому, напишіть {meant:.2f}."
limit_slip.smoke: "Норма димності {limit} м⁻¹ лежить поза межами {least}–{most} м⁻¹. Задайте її в м⁻¹, як 2,5, або у відсотках, як 66%."
limit_slip.noise_point: "Норма шуму {limit} дБ лежить поза межами {least}–{most} дБ. Якщо кома не на місці, напишіть {meant:.1f}."
limit_slip.general: "Норма {limit:.10g} виходить за межі `given_limit` профілю, тобто від {least:.10g} до {most:.10g}. Перевірте її одиницю та десятковий знак."
limit_slip.noise: "Норма шуму {limit} дБ лежить поза межами {least}–{most} дБ. Задайте її в дБ, як 90. Чи це не норма іншого випробування?"
simulated: Це випробування виконано на симуляторах. Воно не стосується жодного транспортного засобу.

# Several procedures
state.warming: ПРОГРІВ
state.calibration: УВАГА
state.probe_in: ВСТАВТЕ
prompt.calibration: "Строк калібрування приладу {instrument} сплив {date}. Підтвердьте, щоб усе ж випробувати; це буде зазначено в результаті."
speed_gap: "Показів обертів не було {gap_s} с, довше за {most_s} с. Перевірте датчик обертів і його кабель."
meter_warming: Прилад прогрівався. Зачекайте, доки він буде готовий.
instrument_fault: Прилад повідомив про несправність або втратив зв’язок. Перевірте його дисплей і кабель.
impossible_value: Прилад надіслав неможливе значення. Перевірте його датчик і кабель.
speed_sampled_too_slowly: "Оберти записано раз на {interval_s} с, надто рідко, щоб побачити прискорення. Записуйте щонайменше раз на {most_s} с."
gave_up: "Вказівку не виконано впродовж {minutes} хв. Перевірте сигнал обертів і повторіть випробування."
meter_not_ready: Прилади відповідають, але не дають придатних показів. Перевірте, чи немає на їхніх дисплеях помилки або меню.
saturated_cannot_pass: Прилад досяг верхньої межі діапазону, тож результат є лише нижньою оцінкою й не доводить відповідності. Скористайтеся приладом із ширшим діапазоном.
saturated: Прилад досяг верхньої межі діапазону. Істинне значення може бути більшим.
options_not_used: "Ці параметри не стосуються випробування {procedure} і ні на що не вплинули: {options}."
rule_needs_uncertainty: "Правило `{rule}` потребує невизначеності результату, а власна невизначеність приладу невідома. Укажіть його калібрування у файлі станції або застосуйте --rule simple."

# The command line
replay_it: "Відтворити: {command}"

# Випробування на усталених режимах: стенд і холостий хід
prompt.instrument_warming: Прилад прогрівається.
instrument_warm_up_overdue: "Прилад досі прогрівається, хоча минуло {minutes} хв. Перевірте його дисплей."
limits_unverified: "Граничні значення не перевірено: їх не звірено з текстом самого стандарту."
budget_rows_not_relative: "Ці рядки `budget_rows` не використано, бо CO і HC мають різні одиниці: {rows}. Задайте кожен у відсотках від показу або додайте до `components` одного газу."
budget_rows_unused: "Рядки `budget_rows` станції не використано, бо це випробування не має єдиної одиниці. Додайте їх до `components` кожної величини."

# Перевірка димоміра контрольним світлофільтром
state.filter_in: ФІЛЬТР
state.filter_read: ЧЕКАЙТЕ
prompt.filter_out: Розмістіть зонд у чистому повітрі, вийміть світлофільтр із приладу й підтвердьте.
prompt.filter_out_by_hand: Розмістіть зонд у чистому повітрі, вийміть світлофільтр, установіть нуль із клавіатури приладу й підтвердьте.
prompt.filter_in: Вставте контрольний світлофільтр у прилад.
prompt.filter_read: Очікування сталого показу. Після перевірки вийміть світлофільтр.
filter_misread: "Показ відрізняється від значення світлофільтра більш ніж на {within} м⁻¹. Очистьте оптику й світлофільтр і повторіть перевірку; якщо це не допоможе, віддайте прилад на регулювання."
filter_no_reading: Димомір не дав придатного показу. Дочекайтеся прогрівання й перевірте, чи немає несправності на його дисплеї.
filter_not_answered: Світлофільтр не вставлено, або на запит не відповіли. Повторіть перевірку.
filter_no_zero: Не вдалося встановити нуль. Вийміть світлофільтр, розмістіть зонд у чистому повітрі, очистьте оптику й повторіть перевірку.
filter_unsteady: Показ не став сталим або перевищує діапазон приладу. Щільно вставте світлофільтр і повторіть перевірку.
filter_was_in: Світлофільтр був у приладі від початку, тому нуль не встановлено й не перевірено.
filter_budget: U враховує лише повторюваність і роздільність показу, бо похибку самого приладу визначає ця перевірка.
filter_unusual: "Правило вимагає світлофільтра {low}-{high} м⁻¹, а цей лежить поза цими межами."
filter.k: Значення світлофільтра
filter.zero: Показ у чистому повітрі
filter.deviation: Показ мінус значення світлофільтра
filter.within: Допустимо
term.check_filter: Перевірка димоміра контрольним світлофільтром
term.check_filter_source: Правила ООН № 24 за викладом у німецьких правилах для тракторів (StVZO, додаток XVI); тексту самих Правил не було

modbus_exception: "{instrument}: пристрій відмовляється читати адресу {address}, виняток Modbus {exception}. Звірте `address`, `function` і `type` з його настановою; адреси лічать від 0."
obd_no_data: "{instrument}: адаптер відповідає {answer}, отже автомобіль не відповідає. Увімкніть запалювання та перевірте роз'єм OBD."

# Лінія в роботі
instrument_connecting: "{instrument}: триває з’єднання."
instrument_warming: "{instrument}: прилад прогрівається."
instrument_faulty: "{instrument}: прилад повідомляє про несправність. Перевірте його дисплей."
lane_busy: "На лінії {lane} триває випробування {test}. Дочекайтеся завершення або перервіть його."
disk_full: "Диск із текою {folder} заповнений або недоступний для запису, тому почати випробування неможливо. Звільніть місце."
aborted_by_plc: ПЛК лінії перервав випробування.

# How a date is written, in the codes of strftime
language.date: "%d.%m.%Y"

# Verdicts and decision rules
verdict.pass: ВІДПОВІДАЄ
verdict.fail: НЕ ВІДПОВІДАЄ
verdict.conditional_pass: УМОВНО ВІДПОВІДАЄ
verdict.conditional_fail: УМОВНО НЕ ВІДПОВІДАЄ
verdict.measured: ВИМІРЯНО
verdict.invalid: НЕДІЙСНЕ
verdict.aborted: ПЕРЕРВАНО
verdict.broken: БЕЗ РЕЗУЛЬТАТУ
rule.simple: просте приймання
rule.guarded: приймання із захисною смугою
rule.guarded-rejection: бракування із захисною смугою
rule.non-binary: небінарне
rule.simple_means: Результат відповідає вимозі, якщо не перевищує граничного значення; невизначеність межі не зсуває (ILAC-G8).
rule.guarded_means: Результат відповідає вимозі, лише якщо не перевищує граничного значення мінус U (ILAC-G8).
rule.guarded-rejection_means: Результат бракують, лише якщо він перевищує граничне значення плюс U (JCGM 106).
rule.non-binary_means: Якщо результат відстоїть від граничного значення не більше ніж на U, висновок є умовним (ILAC-G8).

# Across the top of every page
stamp.simulated: "СИМУЛЯЦІЯ: ТРАНСПОРТНИЙ ЗАСІБ НЕ ВИПРОБОВУВАЛИ"
stamp.invalid: "ВИПРОБУВАННЯ НЕДІЙСНЕ: РЕЗУЛЬТАТУ НЕМАЄ"
stamp.aborted: "ВИПРОБУВАННЯ ПЕРЕРВАНО: РЕЗУЛЬТАТУ НЕМАЄ"
stamp.unsealed: "ЗАПИС ОБІРВАНО, ПЕЧАТКИ НЕМАЄ: РЕЗУЛЬТАТУ НЕМАЄ"
stamp.broken: "ПРОТОКОЛ НЕДІЙСНИЙ: ЗАПИС НЕ ПРОЙШОВ ПЕРЕВІРКИ"

# The report's first page
report.title: Протокол випробування
report.page: "Сторінка {page} з {pages}"
report.end: Кінець протоколу
report.no_laboratory: Лабораторію не вказано
report.limit: Граничне значення
report.limit_is: "Граничне значення {limit}: {source}."
report.limit_given_as: "{source} як димність {opacity} за бази димоміра {path}"
report.limits_from: "Граничні значення: {sources}."
report.limit_unverified: "{source} (не звірено)"
report.probability: "Імовірність відповідності: {probability}."
report.rule_is: "Правило рішення: {rule}."
report.no_limit: Граничного значення не задано, тому відповідність не оцінено.
report.not_judged: не оцінено
report.indicative: "ЛИШЕ ОРІЄНТОВНО: причину вказано в попередженнях."
report.vehicle: Транспортний засіб
report.vin: VIN
report.engine: Двигун
report.customer: Замовник
report.tested: Дата випробування
report.judged: Дата оцінювання журналу
report.issued: Дата видачі
report.place: Пост випробувань
report.ambient: Умови довкілля
report.humidity: "вологість {value}"
report.operator: Випробування виконав(-ла)
report.authorised_by: Затвердив(-ла)
report.not_given: не вказано
report.none: Немає.
report.yes: так
report.no: ні
report.see_warnings: "Усього попереджень: {count}. Див. розділ {section}."
report.incomplete: "Наведена невизначеність неповна: у ній немає невизначеності самого приладу."
report.scope: Результати стосуються лише випробуваного об’єкта в тому стані, у якому він був під час випробування. Протокол можна відтворювати лише повністю.
engine.aspirated: без наддуву
engine.turbocharged: з турбонаддувом
engine.spark: з іскровим запалюванням
engine.petrol: бензин
engine.natural-gas: природний газ
engine.lpg: зріджений нафтовий газ
engine.oxidation-catalyst: окиснювальний нейтралізатор
engine.three-way: трикомпонентний нейтралізатор
engine.carburettor: карбюратор
engine.rated_rpm: "номінальна частота {value}"
engine.governed_rpm: "максимальна частота {value}"
engine.odometer_km: "пробіг {value}"
engine.cylinders: "циліндрів: {value}"

# The report's sections
section.measurements: Вимірювання
section.budgets: Бюджети невизначеності
section.trace: Записані сигнали
section.curves: Інші характеристики
section.points: Режими роботи
section.warnings: Попередження та обходи перевірок
section.method: Метод
section.instruments: Засоби вимірювальної техніки
section.record: Запис і затвердження
report.uncertainty_means: "Число після знака ± — це розширена невизначеність U: сумарна стандартна невизначеність u, помножена на коефіцієнт охоплення k за розподілом Стьюдента для ефективного числа ступенів свободи (JCGM 100). Бюджет невизначеності наводить її складові."
report.smoke_budget_scope: "Бюджет невизначеності охоплює димомір і повторюваність. Він не враховує розташування зонда та стану двигуна, якщо лабораторія не додала для них рядка. Їхній вплив може бути більшим: нідерландські правила допускають розбіжність димоміра з еталоном 0,3 м⁻¹ + 5 % на справжніх відпрацьованих газах."
report.noise_type_a: Результат є максимумом, тому складову за типом A оцінено з розподілу максимуму методом найбільшої ентропії (JCGM 100, 4.3.8), а не як s/√n.
report.points_means: Кожна величина на кожному режимі та найвагоміший рядок її бюджету невизначеності. Усі рядки дає «sootline replay --json».
report.method: Метод
report.method_source: Джерело
report.profile: Профіль
report.own_profile: "{profile}, власний профіль лабораторії"
report.data: Дані
report.departures: Відхилення від методу
report.setting_changed: "Відхилення від методу: {setting}"
report.rule_changed: "Застосовано правило рішення «{rule}»; у профілі — «{usual}»."
report.rule: Правило рішення
report.marked: Власні та не звірені параметри
report.marked_means: "Власний: вибір Sootline, якого не встановлює жоден стандарт. Не звірено: не порівняно з текстом самого стандарту."
report.ours: власний
report.unverified: не звірено
report.long_setting: таблиця; повністю її наведено в записі
origin.live: Зчитано з приладів під час випробування.
origin.trace: Покази взято з файлу іншого реєстратора.
origin.entered: Значення введено вручну. Sootline не спостерігав за ходом випробування.

# Instruments in a report
role.smoke: Димомір
role.tachometer: Тахометр
role.sound: Шумомір
role.gas: Газоаналізатор
report.serial_number: Заводський номер
report.certificate: Свідоцтво про калібрування
report.valid_until: Чинне до
report.expired: "{date}, строк минув"
report.driver: Драйвер і рівень його підтвердження
report.port: Порт
report.line_errors: Помилки на лінії
report.no_errors: без помилок
report.path_length: База димоміра L
identity.maker: Виробник за даними приладу
identity.model: Модель за даними приладу
identity.type: Тип за даними приладу
identity.serial_number: Номер за даними приладу
identity.firmware: Вбудоване ПЗ
identity.vin: Зчитаний VIN
report.no_instruments: Прилади не описано у файлі поста, тому їх не названо, а свідоцтва про калібрування невідомі.
report.evidence_scope: Жоден рівень не означає, що драйвер випробувано на справжньому приладі.
evidence.captured: за записом обміну
evidence.documented: за документацією
evidence.unconfirmed: не підтверджено
evidence.captured_means: "За записом обміну: драйвер розбирає обмін, записаний зі справжнього приладу."
evidence.documented_means: "За документацією: протокол узято з настанови чи коду виробника або з двох незалежних драйверів."
evidence.unconfirmed_means: "Не підтверджено: протокол спирається на одне джерело або на припущення."
line_error.timeouts: без відповіді
line_error.corrupt: пошкоджених відповідей
line_error.late: запізнілих відповідей
line_error.refused: відмов
line_error.junk_bytes: зайвих байтів
line_error.out_of_range: неможливих значень
line_error.link_down: втрат зв’язку

# The recording behind a report
report.software: Програмне забезпечення
report.versions: "Випробування записано в Sootline {recorded}, протокол складено в Sootline {reported}."
report.seal: Печатка
report.sealed: "Номер {number} у своїй теці даних, накладено {moment}."
report.intact: Під час складання протоколу печатка була ціла, а записані дані знову дали цей результат.
report.recovered: Запис обірвався через збій. Його запечатано пізніше як перерваний.
report.unsealed: Немає. Кінець запису втрачено, або випробування не завершено.
report.key_unknown: Ключа поста не було, тому не підтверджено, хто саме запечатав запис.
report.fingerprint: Відбиток печатки
report.key: Підписано ключем
report.how_to_verify: Щоб перевірити цей протокол, виконайте «sootline verify» для запису з ключем поста й порівняйте відбиток.
report.broken_means: Запис змінено чи пошкоджено, запечатано іншим ключем, або він більше не дає збереженого результату. Покладатися на нього не можна. Відновіть його з резервної копії або повторіть випробування.
report.claimed_vehicle: Транспортний засіб за даними файлу
report.finding: Висновок перевірки (англійською)

# Budgets
report.budget_title: Бюджет невизначеності
report.model_file: Модель
report.points_only: "Для таблиці з понад {most} точок наведено лише результати. Усі рядки всіх бюджетів дає «sootline budget --csv»."
budget.input: Величина, джерело
budget.model: "Модель: {model}"
budget.input_short: Величина
budget.estimate: Оцінка
budget.estimate_short: Оцінка
budget.type: Тип, розподіл
budget.type_short: Тип
budget.u: Стандартна невизначеність
budget.u_short: u
budget.dof: ν
budget.dof_short: ν
budget.sensitivity: Коефіцієнт чутливості
budget.sensitivity_short: c
budget.contribution: Внесок
budget.contribution_short: "|c|·u"
budget.share: Частка
budget.share_short: Частка
budget.other_rows: "менших рядків: {count}"
budget.correlation: кореляція
budget.correlations: "Коефіцієнти кореляції: {pairs}"
budget.largest_row: Найвагоміший рядок
budget.value: Значення
budget.combined: Сумарна невизначеність
budget.effective_dof: Ступені свободи
budget.coverage_factor: Коефіцієнт охоплення
budget.expanded: Розширена невизначеність
budget.worst_case: "Сума для найгіршого випадку: {total}"
budget.monte_carlo: Монте-Карло (JCGM 101)
budget.trials: "спроб: {trials}, початкове число {seed}; поза областю визначення моделі: {outside}"
budget.of_the_trials: За спробами
budget.moments: "медіана {median}; середнє {mean}; u = {u}"
budget.interval: Симетричний інтервал
budget.by_trials: "{name}, за Монте-Карло"
budget.holds: перший порядок підтверджено
budget.holds_not: перший порядок не підтверджено
budget.undecided: замало спроб
budget.at_points: "{name}, уперше в точці {point} (усього точок: {count}). {message}"
budget.shortest_interval: Найкоротший інтервал
budget.first_order_interval: Інтервал першого порядку

# Tables
cycle.used: зараховано
cycle.valid: дійсний
cycle.void: недійсний
cycle.dropped: відкинуто
column.cycle: Цикл
column.run: Замір
column.mode: Режим
column.reading: Замір
column.point: Точка
column.status: Стан
column.quantity: Величина
column.result: Результат
column.conformity: Імовірність відповідності
column.verdict: Висновок
column.setting: Параметр
column.value: Значення
column.standing: Статус
column.k: K
column.peak_n: N
column.idle_rpm: Холостий хід
column.top_rpm: Макс. оберти
column.rise_s: Розгін
column.pressed_s: Натиск
column.rest_s: Пауза
column.level_db: Рівень
column.position: Позиція
column.hold_rpm: Утримані оберти
column.hold_s: Утримання
column.phase: Режим двигуна
column.weight: Вага
column.rpm: Оберти
column.torque_nm: Момент
column.power_kw: Потужність
column.fuel_kg_h: Паливо
column.air_kg_h: Повітря
column.fuel_g_kwh: Питома витрата
column.excess_air: Надлишок повітря
column.volumetric_efficiency: Коефіцієнт наповнення
column.soot_mg_m3: Сажа
column.co_g_h: CO
column.hc_g_h: HC
column.nox_g_h: NOx
column.co_percent: CO
column.hc_ppm: HC
column.co2_percent: CO₂
column.o2_percent: O₂
phase.idle: холостий хід
phase.raised: підвищені оберти
check.oil_c: Температура оливи
check.zero_before: Нуль до випробування
check.zero_after: Нуль після випробування
check.background_db: Фоновий шум
check.calibrator_before_db: Калібратор до
check.calibrator_after_db: Калібратор після
noise.target: Цільові оберти
noise.position: "Позиція {number}"
noise.loudest: "Позиція {number}, найгучніша"
bench.within: у межах
bench.over: перевищено
bench.smoke_limit: "Граничне значення димності наведено для відома, на висновок воно не впливає. Джерело: {source}."

# Plots
plot.readings: Покази під час випробування.
plot.time: Час
plot.band: "Смуга {band}"
plot.result_interval: Результат із розширеною невизначеністю
plot.lower_bound: "Результат: нижня межа"
plot.against_limit: Результат і його інтервал на шкалі з граничним значенням.
plot.smoke_trace: "Димність у режимі вільного прискорення: коефіцієнт поглинання K і пік кожного циклу."
plot.smoke_peaks: Пікова димність як коефіцієнт поглинання K; один цикл — одне вільне прискорення.
plot.noise_runs: Найвищий рівень звуку кожного заміру за позиціями мікрофона.
plot.noise_trace: Рівень звуку в часі. Враховується лише звук у вікні заміру.
plot.window: Вікно заміру
plot.noise_maxima: "Найбільше з {runs} рівномірно розподілених значень із середнім і стандартним відхиленням замірів; розіграшів: {draws}."
plot.maxima: Змодельовані максимуми
plot.fitted: Експонента найбільшої ентропії
plot.curves: Характеристики двигуна. Смуга сполучає розширені невизначеності точок; між точками вимірювань не було.
plot.monte_carlo: Розподіл спроб за методом Монте-Карло.

# The terminal
terminal.test: "Випробування {id}, профіль {profile}"
terminal.instrument: "{name}: {driver} ({evidence}) на {port}; {errors}"
terminal.ours: "Власні, не зі стандарту: {keys}"
terminal.unverified: "Не звірено: {keys}"
terminal.warning: "Попередження: {message}"
terminal.totals: "{value}; u = {u}; {dof}; k = {k}; U = {expanded} ({p})"
terminal.give_limit: Щоб отримати висновок, задайте його через --limit.
terminal.no_readings: показів немає
terminal.abort: Ctrl-C перериває випробування.
live.k: "K {value}"
live.n: "N {value}"
live.rpm: "{value}"
live.level_db: "{value}(А)"
live.torque_nm: "{value}"
live.oil_c: "олива {value}"
live.fuel_kg_h: "паливо {value}"
live.co_percent: "CO {value}"
live.co_ppm: "CO {value}"
live.hc_ppm: "HC {value}"
live.nox_ppm: "NOx {value}"
live.co2_percent: "CO₂ {value}"
live.o2_percent: "O₂ {value}"
gauge.band: "Ціль від {low} до {high}"
gauge.low: замало
gauge.high: забагато
gauge.within: у межах
gauge.no_value: показів немає

# Quantities, by their names in a result
quantity.k_direct: Коефіцієнт поглинання K, виміряний
quantity.n_direct: Коефіцієнт ослаблення N, виміряний
quantity.k_from_n: Коефіцієнт поглинання K, обчислений за N
quantity.n_from_k: Коефіцієнт ослаблення N, обчислений за K
quantity.level: Рівень звуку, корекція A, «швидко»
quantity.co_idle: CO, холостий хід
quantity.hc_idle: HC, холостий хід
quantity.co_raised: CO, підвищені оберти
quantity.hc_raised: HC, підвищені оберти
quantity.co: CO, середньозважений
quantity.hc: HC, середньозважений
quantity.nox: NOx, середньозважений
quantity.particulates: Тверді частинки
quantity.harm: Сума з урахуванням шкідливості
quantity.rpm: Частота обертання
quantity.torque_nm: Крутний момент
quantity.power_kw: Потужність
quantity.fuel_kg_h: Витрата палива
quantity.air_kg_h: Витрата повітря
quantity.fuel_g_kwh: Питома витрата палива
quantity.co_ppm: Концентрація CO
quantity.hc_ppm: Концентрація HC
quantity.nox_ppm: Концентрація NOx
quantity.co2_percent: Концентрація CO₂
quantity.o2_percent: Концентрація O₂
quantity.intake_c: Температура на впуску
quantity.pressure_kpa: Тиск повітря
quantity.humidity_g_kg: Вологовміст
quantity.k: Коефіцієнт поглинання K
quantity.n: Коефіцієнт ослаблення N
quantity.opacity_percent: Коефіцієнт ослаблення N за бази 0,43 м
quantity.co_percent: Об’ємна частка CO
quantity.humidity_percent: Відносна вологість
quantity.vapour_kpa: Тиск водяної пари
quantity.dry_pressure_kpa: Тиск сухого повітря
quantity.dry_to_wet: Перерахунок на вологі гази
quantity.fuel_air_ratio: Відношення палива до повітря
quantity.fuel_dose_g: Доза палива
quantity.fuel_dose_ml: Доза палива
quantity.fuel_time_s: Час витрати дози палива
quantity.air_dose_kg: Доза повітря
quantity.air_dose_m3: Доза повітря
quantity.air_time_s: Час витрати дози повітря
quantity.air_density_kg_m3: Густина повітря
quantity.excess_air: Надлишок повітря
quantity.volumetric_efficiency: Коефіцієнт наповнення
quantity.exhaust_lambda: λ за складом газів
quantity.exhaust_kg_h: Масова витрата газів
quantity.exhaust_dm3_s: Умовна витрата газів
quantity.nox_humidity_factor: Поправка NOx на вологість
quantity.atmospheric_factor: Атмосферний коефіцієнт
quantity.co_g_h: Викид CO
quantity.hc_g_h: Викид HC
quantity.nox_g_h: Викид NOx
quantity.co2_g_h: Викид CO₂
quantity.co_g_kwh: Питомий викид CO
quantity.hc_g_kwh: Питомий викид HC
quantity.nox_g_kwh: Питомий викид NOx
quantity.co2_g_kwh: Питомий викид CO₂
quantity.soot_mg_m3: Концентрація сажі
quantity.particulates_g_h: Тверді частинки, оцінка
quantity.particulates_g_kwh: Питомі тверді частинки, оцінка

# Symbols, units and terms that a result holds as data. Each is found by its English text, which must match exactly.
symbol.co_idle: CO х.х.
symbol.hc_idle: HC х.х.
symbol.co_raised: CO підв.
symbol.hc_raised: HC підв.
unit.per_m: м⁻¹
unit.m: м
unit.km: км
unit.s: с
unit.rpm: об/хв
unit.db: дБ
unit.db_a: дБА
unit.kpa: кПа
unit.ppm: млн⁻¹
unit.nm: Н·м
unit.kw: кВт
unit.kg_h: кг/год
unit.g_h: г/год
unit.g_kwh: г/(кВт·год)
unit.g_kg: г/кг
unit.kg_m3: кг/м³
unit.mg_m3: мг/м³
unit.dm3_s: дм³/с
unit.g: г
unit.kg: кг
unit.l: л
unit.ml: мл
unit.m3: м³
unit.kg_l: кг/л
unit.j_kg_k: Дж/(кг·К)
term.normal: нормальний
term.rectangular: рівномірний
term.triangular: трикутний
term.arcsine: арксинусний
term.trapezoid: трапецієподібний
term.exponential: експоненційний
term.pareto: Парето
term.repeatability: повторюваність
term.pooled_repeatability: об’єднана повторюваність
term.calibration: калібрування
term.resolution: роздільність
term.path_length: база димоміра
term.zero_drift: дрейф нуля
term.peak_missed: пропущений пік
term.response_time: час відгуку
term.laboratory: лабораторія
term.standard: стандартна
term.expanded: розширена
term.error_limit: границя похибки
term.asymmetric_bounds: несиметричні межі
term.scale_division: ціна поділки
term.precision: прецизійність
term.random_error: випадкова похибка
term.systematic_error: систематична похибка
term.groups: групи
term.reading: відлік
term.variation: коливання показів
term.calibration_gas: повірочна газова суміш
term.least_squares: найменші квадрати
term.calibrator: калібратор
term.calibrator_drift: дрейф за калібратором
term.background: фоновий шум
term.given_limit: задано для цього транспортного засобу
term.dstu_4276: Димність у режимі вільного прискорення, ДСТУ 4276
term.dstu_4276_source: ДСТУ 4276 у викладі дисертації про невизначеність вимірювання димності; тексту самого стандарту не було
term.dstu_4276_aspirated: Директива 2014/45/ЄС, без наддуву; з текстом ДСТУ 4276 не порівнювали
term.dstu_4276_turbocharged: Директива 2014/45/ЄС, з турбонаддувом; з текстом ДСТУ 4276 не порівнювали
term.un_r24: Димність у режимі вільного прискорення, Правила ООН № 24
term.un_r24_source: німецькі правила для тракторів (StVZO, додаток XVI), що повторюють Правила № 24; тексту самих Правил не читали
term.eu_2014_45: Димність у режимі вільного прискорення, Директива 2014/45/ЄС
term.eu_2014_45_source: Директива 2014/45/ЄС, додаток I, 8.2.2.2
term.eu_2014_45_aspirated: Директива 2014/45/ЄС, без наддуву
term.eu_2014_45_turbocharged: Директива 2014/45/ЄС, з турбонаддувом
term.eu_2014_45_after_2008: Директива 2014/45/ЄС, перша реєстрація після 1 липня 2008 року
term.eu_2014_45_euro_4: Директива 2014/45/ЄС, Євро-4 або IV
term.eu_2014_45_euro_5: Директива 2014/45/ЄС, Євро-5 або V
term.eu_2014_45_euro_6: Директива 2014/45/ЄС, Євро-6 або VI
term.eu_2014_45_exempt: Директива 2014/45/ЄС, не підлягає перевірці
term.idle_co_hc: Вміст CO і HC на холостому ході
term.idle_co_hc_source: українська методика для холостого ходу у викладі дисертації про невизначеність вимірювання димності; тексту самого стандарту не було
term.idle_petrol: бензин без нейтралізатора, у викладі дисертації
term.idle_natural_gas: природний газ без нейтралізатора, у викладі дисертації
term.idle_lpg: зріджений нафтовий газ без нейтралізатора, у викладі дисертації
term.idle_oxidation: окиснювальний нейтралізатор, у викладі дисертації
term.idle_three_way: трикомпонентний нейтралізатор, у викладі дисертації
term.un_r51_02: Шум нерухомого транспортного засобу, Правила ООН № 51, серія 02
term.un_r51_02_source: Правила ООН № 51, серія 02, у викладі статті про невизначеність вимірювання шуму; тексту самих Правил не було, а допуски взято з Регламенту (ЄС) № 540/2014
term.eu_540_2014: Шум нерухомого транспортного засобу, Регламент (ЄС) 540/2014
term.eu_540_2014_source: Регламент (ЄС) № 540/2014, додаток II
term.engine_bench: Стендове випробування двигуна
term.engine_bench_source: стаття про невизначеність стендових випробувань двигунів, а також Кондратенко та ін., «Техногенно-екологічна безпека» 12 (2/2022)
term.steady_smoke: димність на усталених режимах за витратою газів; Кондратенко та ін. посилаються на ДСТУ 4276
term.un_r49_02: 13-режимний цикл, Правила ООН № 49, серія 02
term.un_r49_02_source: Правила ООН № 49, поправки серії 02, за вторинними джерелами; тексту самих Правил не було
term.un_r49_02_a: Правила ООН № 49-02, рівень A, за вторинними джерелами
term.un_r49_02_b: Правила ООН № 49-02, рівень B, за вторинними джерелами
term.last_digit: останній розряд
term.reaction_time: час реакції
term.air_density: Густина повітря за показами барометра й термометра
term.air_density_source: Рівняння стану ідеального газу. Значення взято з прикладу в українській статті про стендові випробування двигунів.
term.engine_emissions: Газоподібні викиди двигуна, у г/год і г/(кВт·год)
term.engine_emissions_source: Правила ООН № 49, серія 02, за вторинними джерелами; коефіцієнт для CO2 обчислено з молярних мас
term.engine_flows: Густина повітря, вологовміст і витрати за дозою та її часом
term.engine_flows_source: стаття про невизначеність стендових випробувань двигунів; тиск пари за формулою Магнуса (власний вибір)
term.engine_performance: Потужність, витрата палива й наповнення чотиритактного двигуна
term.engine_performance_source: стаття про невизначеність стендових випробувань двигунів
term.engine_smoke: Сажа й тверді частинки за димністю на усталеному режимі
term.engine_smoke_source: Кондратенко та ін., «Техногенно-екологічна безпека» 12 (2/2022)
term.exhaust_lambda: λ за складом відпрацьованих газів
term.exhaust_lambda_source: спрощене рівняння Бреттшнайдера у викладі статті про стендові випробування двигунів
term.gum_h1: Калібрування кінцевої міри довжини
term.gum_h1_source: JCGM 100:2008 (GUM), приклад H.1
term.gum_h2: Сумісне вимірювання активного й реактивного опору
term.gum_h2_source: JCGM 100:2008 (GUM), приклад H.2
term.gum_h3: Калібрування термометра
term.gum_h3_source: JCGM 100:2008 (GUM), приклад H.3
term.k_from_n: Коефіцієнт поглинання за піками коефіцієнта ослаблення
term.k_from_n_source: "Закон Бугера — Ламберта — Бера. Покази взято з прикладу: вантажівка масою 15 т, димомір ІНФРАКАР-Д."
term.parsadanov: Викид твердих частинок за димністю та вуглеводнями, за Парсадановим
term.parsadanov_source: Кондратенко та ін., «Техногенно-екологічна безпека» 12 (2/2022). Формулу підібрано для одного тракторного дизеля, тому це оцінка, а не законодавчо визнане вимірювання. Бюджет охоплює прилади, але не саму формулу.
term.parsadanov_scales: Похибка викиду твердих частинок за Парсадановим залежно від шкали димності
term.parsadanov_scales_source: Кондратенко та ін., «Техногенно-екологічна безпека» 12 (2/2022). Формулу підібрано для одного тракторного дизеля, тому це оцінка, а не законодавчо визнане вимірювання. Число Bosch і вміст сажі взято з таблиці статті.
term.capelec_cap3030: Capelec CAP3030
term.elm327: адаптер OBD ELM327
term.fuli_flb100: Fuli FLB-100
term.infrakar_d: ІНФРАКАР-Д
term.infrakar_m: ІНФРАКАР-М
term.koeng: Koeng
term.mingquan_mqy200: Mingquan MQY-200
term.modbus: будь-який прилад із Modbus RTU чи TCP
term.nanhua_nht6: Nanhua NHT-6 і NHT-1
term.nti_xl2: NTi Audio XL2
term.owen_tx01: ОВЕН ТХ01
term.rpm5300: RPM5300 і Mingquan MQZ-2, -3, -4
term.bk_2236: Brüel & Kjær 2236, профіль заповнює користувач за настановою
term.bk_2245: Brüel & Kjær 2245 і 2255
term.bswa_308: BSWA 308 і 309, PCE-428/430/432, Sauter SW
term.cem_dt8852: CEM DT-8852
term.modbus_noise: датчик шуму з Modbus, десяті частки децибела в регістрі 0

# The web console
console.lanes: Лінії
console.lane: Лінія
console.history: Історія
console.beep: Звук
console.language: Мова
console.offline: Немає зв’язку
console.offline_detail: Відпустіть педаль. Поточні покази приховано, доки служба не відповість.
console.lane.ready: Готова
console.lane.busy: Випробування
console.lane.not_ready: Не готова
console.simulated: Симуляція
console.indicative: Орієнтовно
console.last_test: Останнє
console.instruments: Прилади
console.instrument.smoke: Димомір
console.instrument.tachometer: Тахометр
console.instrument.sound: Шумомір
console.instrument.gas: Газоаналізатор
console.health.ok: Відповідає
console.health.no_port: 'Без порту: значення вводять вручну'
console.calibration_expired: Строк калібрування сплив {date}
console.calibration_due: Калібрування чинне до {date}
console.procedure.smoke: Димність
console.procedure.noise: Шум
console.procedure.idle-gas: CO і HC на холостому ходу
console.procedure.bench: Моторний стенд
console.test: Випробування
console.source: Джерело показів
console.source.live: Із приладів
console.source.typed: Увести з дисплея
console.values.smoke: 'Максимуми по порядку, через пробіл: K як 0,43, N як 16,9% або обидва як 0,43/16,9'
console.values.noise: Найбільший рівень кожного заміру в дБ, по порядку, через пробіл
console.values.idle-gas: 'CO у % і HC у млн⁻¹ на мінімальних, потім на підвищених обертах: 0,4/90 0,2/60'
console.field.profile: Методика
console.field.vehicle_group: Автомобіль
console.field.vehicle: Номерний знак
console.field.vin: VIN
console.field.engine: Двигун
console.field.class: Клас
console.field.limit: Норма
console.field.limit.smoke: Норма, м⁻¹ або %
console.field.limit.noise: Норма, дБ
console.field.rated_rpm: Номінальні оберти, об/хв
console.field.governed_rpm: Найбільші оберти, об/хв
console.field.positions: Позицій мікрофона
console.field.cylinders: Циліндрів
console.field.odometer_km: Пробіг, км
console.field.carburettor: Карбюратор
console.field.stage: Етап
console.field.particulates: Тверді частинки, г/кВт·год
console.conditions: Учасники та умови
console.field.customer: Замовник
console.field.operator: Оператор
console.field.ambient_c: Температура повітря, °C
console.field.pressure_kpa: Тиск, кПа
console.field.humidity_percent: Вологість, %
console.choice.aspirated: Без наддуву
console.choice.turbocharged: З наддувом
console.choice.spark: Іскрове запалювання
console.choice.a: A
console.choice.b: B
console.choice.after-2008: Після 1 липня 2008 р.
console.choice.euro-4: Євро-4
console.choice.euro-5: Євро-5
console.choice.euro-6: Євро-6
console.choice.before-1980: До 1980 р.
console.choice.petrol: Бензин
console.choice.natural-gas: Природний газ
console.choice.lpg: Зріджений газ
console.choice.oxidation-catalyst: Окиснювальний нейтралізатор
console.choice.three-way: Трикомпонентний нейтралізатор
console.a_number: Число з десятковою комою або крапкою, без розділювача тисяч
console.a_smoke_limit: Число в м⁻¹, як 2,5, або димність у відсотках, як 66%
console.other_plate: Ці значення введено для {plate}. Перевірте, чи вони чинні для цього автомобіля.
console.recalled: Заповнено за випробуванням цього автомобіля від {date}. Перевірте значення.
console.start: Почати випробування
console.judge: Оцінити значення
console.confirm: Підтвердити
console.space: Пробіл
console.abort: Перервати
console.quantity.peak: Значення
console.quantity.k: K
console.quantity.n: N
console.quantity.rpm: Оберти
console.quantity.oil_c: Олива
console.quantity.level_db: Рівень
console.quantity.co_percent: CO
console.quantity.hc_ppm: HC
console.quantity.co2_percent: CO₂
console.quantity.o2_percent: O₂
console.quantity.torque_nm: Момент
console.quantity.fuel_kg_h: Паливо
console.gauge.under: Більше ▶
console.gauge.over: ◀ Менше
console.gauge.within: У межах
console.chart: Покази в часі
console.seconds: '{seconds} с'
console.cycles: Вимірювання
console.any_cycle: Показ {number}
console.cycle.smoke: Цикл {number}
console.cycle.noise: Замір {number}
console.cycle.idle-gas: Показ {number}
console.cycle.bench: Режим {number}
console.void: '{cycle} не зараховано.'
console.against_limit: Порівняння з нормою
console.interval: Значення та його інтервал
console.limit: Норма {limit}
console.no_limit: Норма не застосовується.
console.decision: 'Норма: {source}. Правило прийняття рішення: {rule}. Імовірність відповідності: {probability}.'
console.report.pdf: Протокол (PDF)
console.report.html: Протокол (HTML)
console.recording: Запис
console.next_test: Наступне випробування
console.warnings: Застереження
console.trace: Перебіг випробування
console.play: Відтворити
console.pause: Пауза
console.speed: Швидкість відтворення
console.budgets: Бюджети невизначеності
console.budget.sum: u = {u}; ступенів вільності {dof}; коефіцієнт охоплення {k}; розширена невизначеність U = {expanded} за {probability} %.
console.method: Методика
console.time: Час
console.verdict: Висновок
console.result: Результат
console.since: Від
console.until: До
console.any: Усі
console.nothing_found: Випробувань не знайдено.
console.newer: Новіші
console.older: Давніші
console.page: '{first}–{last} із {total}'
console.field.idle_rpm: Мінімальні оберти, об/хв
console.field.raised_rpm: Підвищені оберти, об/хв
console.field.intermediate_rpm: Проміжні оберти, об/хв
console.field.max_torque_nm: Момент на проміжних, Н·м
console.field.rated_torque_nm: Момент на номінальних, Н·м
console.field.displacement_l: Робочий об’єм, л

dof_paired: "Формула Велча-Саттертвейта незастосовна до {inputs}: їх отримано з однієї серії спостережень. Їх враховано як одну складову з числом ступенів свободи цієї серії: {dof:.4g}."
dof_correlated: "Формула Велча-Саттертвейта незастосовна до {inputs}: вони корельовані й мають скінченне число ступенів свободи. Їх враховано як одну складову з найменшим із їхніх чисел ступенів свободи: {dof:.4g}."
outlier_rejected: "За критерієм Граббса відкинуто показ {value:.10g} величини {input}: статистика {statistic:.4g} перевищує {critical:.4g}."
groups_differ: "Групи величини {input} різняться (F = {f:.5g} перевищує {critical:.4g}), тому використано розсіяння їхніх середніх; ступенів свободи: {dof}."
groups_pooled: "Групи величини {input} узгоджені (F = {f:.5g} не перевищує {critical:.4g}), тому всі покази об'єднано; ступенів свободи: {dof}."
first_order_misleads: "Результат першого порядку хибний: модель нелінійна за {inputs} у межах їхньої невизначеності. Члени другого порядку збільшують u від {u:.3g} приблизно до {second:.2g}. Застосуйте метод Монте-Карло."
first_order_near_edge: "Результат першого порядку хибний: область визначення моделі закінчується в межах однієї стандартної невизначеності {inputs}. Застосуйте метод Монте-Карло."
first_order_holds: "Результат першого порядку підтверджено: межі його інтервалу збігаються з отриманими методом Монте-Карло в межах допуску {tolerance:.1g} та розсіяння спроб."
first_order_fails: "Результат першого порядку не підтверджено: межа його інтервалу відрізняється від отриманої методом Монте-Карло на {gap:.2g} за допуску {tolerance:.1g}. Півширина інтервалу: {expanded:.3g} проти {half_width:.3g} за Монте-Карло."
first_order_leaves_domain: "Результат першого порядку не підтверджено: {percent:.3g} % спроб виходять за область визначення моделі, а інтервали описують лише решту."
first_order_undecided: "Спроб замало, щоб перевірити результат першого порядку. Збільште їх кількість."
trials_outside_domain: "Спроби поза областю визначення моделі не враховано: {count} із {trials}."
trials_unstable: "Результати методу Монте-Карло ще не стабільні до двох значущих цифр; спроб: {trials}. Збільште їх кількість параметром --trials."
trials_no_deviation: "За двох чи менше ступенів свободи розподіл Стьюдента не має стандартного відхилення. Користуйтеся інтервалами."
monte_carlo_failed: "Метод Монте-Карло не дав результату для {quantity}: {cause}"
outputs_left_out: "Немає бюджету для {outputs}: не задано значення {inputs}."
inputs_unused: "Жодна вихідна величина не використовує {inputs}."
columns_unused: "Ці стовпці не відповідають жодній вхідній величині й є лише підписами: {columns}. Ці вхідні величини зберігають значення з моделі: {inputs}."
conversion_empirical: "Число Bosch і концентрація сажі є емпіричними шкалами. Опубліковані формули розходяться до двох разів, і наведена тут невизначеність цього не охоплює."
conversion_method_unused: "Метод {method} стосується лише сажі, тому використано таблицю."
conversion_unverified: "Формулу методу {method} не перевірено: її не вдалося звірити з джерелом."
record_ends_differ: "Запис закінчується далеко від початкового значення. Спектр розглядає його як один період, тому цей стрибок враховано як сигнал. Надайте запис, що повертається до початкового значення."
service_uncertainty_above_stated: "Невизначеність в експлуатації перевищує заявлену. Формули тоді подовжують інтервал, що виправдано, лише якщо більша невизначеність прийнятна."
