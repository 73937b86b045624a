# The console's history, and what can be done with a finished test.
console.mark.simulated: Симуляція
console.mark.typed: Введено вручну
console.mark.traced: З файлу реєстратора
console.mark.retest: Повторне
console.mark.amended: Виправлено
console.mark.approved: Затверджено
console.certificate.print: Друкувати свідоцтво
console.certificate.column: Свідоцтво
console.certificate.tick: Додати це випробування до свідоцтва
console.certificate.blocked: Браузер заблокував вікно свідоцтва. Дозвольте спливні вікна для цієї адреси.
console.certificate.failed: Свідоцтво не відкрилося. Перевірте з’єднання й спробуйте ще раз.
console.correct.amend: Виправити
console.correct.amend.title: Виправлення випробування
console.correct.amend.means: Старе значення лишиться в записі разом із вашим ім’ям і причиною. Покази виправити неможливо.
console.correct.amend.confirm: Записати виправлення
console.correct.approve: Затвердити
console.correct.approve.title: Затвердження випробування
console.correct.approve.means: У протоколі та свідоцтві буде вказано, що ви затвердили його в теперішньому вигляді.
console.correct.approve.confirm: Записати затвердження
console.correct.annul: Анулювати
console.correct.annul.title: Анулювання випробування
console.correct.annul.means: Результат буде відкликано, і скасувати це неможливо. Випробування лишиться в історії з позначкою про анулювання.
console.correct.annul.confirm: Анулювати остаточно
console.correct.judged_again: Значення, якого бракувало, можна додати лише раз. Після цього випробування буде оцінено знову.
console.correct.will_lapse: Випробування затверджено. Після цього виправлення його треба буде затвердити знову.
console.correct.lapsed: Пізніше виправлення скасувало це затвердження.
console.correct.reason: Причина
console.correct.remark: Примітка, якщо є
console.correct.by: Ваше ім’я
console.correct.cancel: Скасувати
console.correct.file: Опечатаний файл цих записів

# The quality manager's screen.
console.quality: Якість
console.quality.with_simulated: Враховувати й симуляції
console.quality.tests: Випробувань
console.quality.pass_rate: Частка відповідних
console.quality.passed: Відповідає
console.quality.failed: Не відповідає
console.quality.invalid: Недійсних
console.quality.aborted: Перерваних
console.quality.retests: Повторних
console.quality.typed: Введено вручну
console.quality.overrides: Обходів перевірок
console.quality.amended: Виправлених
console.quality.void_share: Недійсних циклів
console.quality.left_out: "Частку обчислено лише серед відповідних і невідповідних. Не враховано анульованих: {annulled}, симуляцій: {simulated}."
console.quality.by_operator: За оператором
console.quality.by_lane: За лінією
console.quality.by_month: За місяцем
console.quality.unnamed: Не вказано
console.quality.void_causes: Недійсні цикли за причиною
console.quality.void_of: "Недійсних: {void} із {cycles}."
console.void_cause.slow_press: Педаль натиснуто надто повільно
console.void_cause.gentle_press: Педаль натиснуто м’якше, ніж раніше
console.void_cause.short_press: Педаль відпущено зарано
console.void_cause.short_rest: Пауза між натисканнями закоротка
console.void_cause.low_speed: Двигун не досяг повних обертів
console.void_cause.pumped_pedal: Педаль натискали ривками
console.void_cause.stepped_press: Педаль натиснуто ступінчасто
console.void_cause.idle_held_up: Оберти холостого ходу підтримували педаллю
console.void_cause.smoke_frozen: Покази димності завмерли
console.void_cause.smoke_gap: Покази димності втрачено
console.void_cause.run_off_speed: Оберти були поза діапазоном
console.void_cause.run_not_held: Оберти утримували недостатньо довго
console.void_cause.level_gap: Покази рівня звуку втрачено
console.quality.certificates: Свідоцтва про калібрування, що спливають
console.quality.no_certificates: Жодне свідоцтво з указаним строком не спливає протягом 60 днів.
console.quality.days_left: "Лишилося днів: {days}"
console.quality.expired: Строк минув
console.quality.export_title: Експорт
console.quality.export_means: Результати вибраних вище випробувань для електронної таблиці. Анульовані та симульовані теж увійдуть, із позначкою.
console.quality.export: Експортувати в CSV
console.quality.verify_title: Перевірка записів
console.quality.verify_means: Перевіряє, що жоден запис у всьому архіві не змінено й не видалено.
console.quality.verify: Перевірити
console.quality.verify_replays: Також оцінити кожне випробування знову (довго)
console.quality.verifying: "Перевірено {done} із {total}"
console.quality.intact: Усе ціле
console.quality.not_intact: Є порушення
console.quality.state.intact: цілі
console.quality.state.altered: змінено
console.quality.state.missing: відсутні
console.quality.state.unreadable: не читаються
console.quality.state.running: тривають
console.quality.state.interrupted: обірвано збоєм
console.quality.no_ledger: Списку печаток немає, тож видалення найновіших випробувань лишилося б непоміченим.
console.quality.newest_seal: "Запишіть найновішу печатку, номер {number}, в іншому місці:"
