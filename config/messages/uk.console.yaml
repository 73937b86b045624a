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
console.field.limit.smoke: Норма виробника, м⁻¹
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
console.a_number: Число з десятковою комою або крапкою
console.recalled: Заповнено за випробуванням цього автомобіля від {date}. Перевірте значення.
console.start: Почати випробування
console.judge: Оцінити значення
console.confirm: Підтвердити
console.space: Пробіл
console.abort: Перервати
console.quantity.k: K
console.quantity.n: N
console.quantity.rpm: Оберти
console.quantity.oil_c: Олива
console.quantity.level_db: Рівень
console.quantity.co_percent: CO
console.quantity.hc_ppm: HC
console.quantity.torque_nm: Момент
console.quantity.fuel_kg_h: Паливо
console.gauge.under: Більше ▶
console.gauge.over: ◀ Менше
console.gauge.within: У межах
console.chart: Покази в часі
console.seconds: '{seconds} с'
console.cycles: Вимірювання
console.cycle.smoke: Цикл {number}
console.cycle.noise: Замір {number}
console.cycle.idle-gas: Показ {number}
console.cycle.bench: Режим {number}
console.position: позиція {position}
console.void: '{cycle} не зараховано.'
console.status.used: враховано
console.status.valid: дійсний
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
console.departures: Відхилення від неї
console.ours: Наші, а не зі стандарту
console.unverified: Не звірено зі стандартом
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
console.field.displacement_l: Робочий об’єм, л
