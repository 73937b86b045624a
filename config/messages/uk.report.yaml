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
live.level_db: "{value}"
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
