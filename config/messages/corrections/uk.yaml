# Why a correction is refused.
correction.nothing_given: Не вказано, що виправити. Вкажіть правильний номер, VIN чи замовника або те, чого бракувало, наприклад граничне значення.
correction.no_change: "Випробування {test} вже має ці значення, тож виправляти нічого."
correction.needs_name: Потрібне ім’я особи, яка вносить зміну. Вкажіть його як `by`.
correction.needs_reason: Для виправлення чи анулювання потрібна причина. Коротко вкажіть її.
correction.needs_vehicle: Номер можна виправити, але не вилучити. Вкажіть правильний або анулюйте випробування.
correction.required: "Політика, за якою виконано випробування {test}, вимагає `{option}`, тож це можна виправити, але не вилучити. Вкажіть правильне значення."
correction.no_supervisor: "{name} не є керівником цього поста й не може анулювати чи затвердити випробування. Вкажіть ім’я керівника."
correction.of_check: "{test} — це перевірка приладу, у ній немає транспортного засобу чи замовника. Якщо вона хибна, виконайте її знову."
correction.too_long: "`{option}` може мати щонайбільше {most} символів. Скоротіть текст."
correction.too_many: "Випробування {test} має {most} змін і більше не приймає. Анулюйте його й проведіть нове."
correction.not_intact: "Випробування {test} не пройшло перевірку цілісності, тому змінити його не можна: {finding}."
correction.annulled_already: "Випробування {test} анульовано остаточно. Проведіть нове."
correction.approved_already: "Випробування {test} вже затверджено ({name}), і відтоді воно не змінювалося."
correction.overtaken: "Випробування {test} щойно змінив хтось інший. Перегляньте його знову й за потреби повторіть."
correction.not_amendable: "{option} не можна виправити у випробуванні {procedure}. Можна лише: {allowed}. За іншої помилки анулюйте випробування й проведіть нове."
correction.no_result: "Випробування {test} не дало результату, тож оцінювати нічого. Проведіть нове."
correction.has_limit: "До випробування {test} вже застосовано граничне значення, і змінити його не можна. Якщо воно хибне, анулюйте випробування й проведіть нове."
correction.has_option: "Випробування {test} вже має {option}, і змінити це не можна. Якщо значення хибне, анулюйте випробування й проведіть нове."
correction.other_rules: "Випробування {test} оцінено за іншими правилами, а чинні не відтворюють його результату, тож не можуть додати висновок. Проведіть нове."
correction.limit_forbidden: "Політика, за якої проведено випробування {test}, забороняє вводити граничне значення вручну, також і у виправленні. Проведіть нове, вказавши дані автомобіля."
corrections_damaged: Файл виправлень цього випробування пошкоджено, тож невідомо, що є чинним. Відновіть його з резервної копії.
amended_needs_more: З урахуванням доданого у виправленні методика вимагала б продовжити це випробування. Проведіть нове.

# What the reports say of corrections and retests.
verdict.annulled: АНУЛЬОВАНО
stamp.annulled: "ВИПРОБУВАННЯ АНУЛЬОВАНО: РЕЗУЛЬТАТ ВІДКЛИКАНО"
stamp.entered: "ЗНАЧЕННЯ ВВЕДЕНО ВРУЧНУ: SOOTLINE НЕ ЗЧИТУВАВ ПРИЛАД"
section.corrections: Виправлення та затвердження
corrections.means: Кожне є окремим опечатаним записом. Запис самого випробування не змінено, а покази виправити неможливо.
corrections.amendment: Виправлення
corrections.annulment: Анулювання
corrections.approval: Затвердження
corrections.amendment_by: "Виправлено: {name}, {moment}."
corrections.annulment_by: "Анульовано: {name}, {moment}."
corrections.approval_by: "Затверджено: {name}, {moment}."
corrections.annulled_was: "Виданий раніше висновок ({verdict}) більше не чинний."
corrections.on_behalf: "{name}, від імені: {answerable}"
corrections.because: "Причина: {reason}."
corrections.replaces: "Цей протокол замінює всі попередні протоколи цього випробування. Усього виправлень: {count}."
corrections.by: Хто
corrections.signed_in: Вхід у систему
corrections.proof.password: "{name} ({role}), з паролем"
corrections.proof.token: "Програма з токеном {name} ({role})"
corrections.proof.service_token: Хтось із токеном служби
corrections.ledger_broken: Перелік печаток поста відсутній або має пропуск, тож не підтверджено, що це випробування згодом не анулювали й не виправляли.
corrections.changes: Старе й нове значення
corrections.reason: Причина
corrections.change: "{name}: {old} → {new}"
corrections.field.vehicle: Транспортний засіб
corrections.field.vin: VIN
corrections.field.customer: Замовник
corrections.field.limit: Граничне значення
corrections.field.stage: Етап
corrections.field.particulates: Тверді частинки
corrections.field.verdict: Висновок
corrections.retest: "Це повторне випробування. Попередніх спроб за 30 днів: {count} ({attempts})."
corrections.mark_annulled: анульовано
corrections.mark_simulated: симуляція

# The certificate, in a customer's words.
certificate.title: Свідоцтво про випробування
certificate.some_simulated: "НА ЦІЙ СТОРІНЦІ Є СИМУЛЬОВАНЕ ВИПРОБУВАННЯ: АВТОМОБІЛЬ НЕ ВИМІРЮВАЛИ"
certificate.some_annulled: "НА ЦІЙ СТОРІНЦІ Є АНУЛЬОВАНЕ ВИПРОБУВАННЯ: ЙОГО РЕЗУЛЬТАТ ВІДКЛИКАНО"
certificate.simulated: Симуляція
certificate.entered: Значення введено вручну
certificate.trace: З файлу іншого реєстратора
certificate.indicative: Лише орієнтовно
certificate.key_unknown: Підписувача не підтверджено
certificate.ledger_broken: Записи неповні
certificate.mark.limit_above_class: Норма вища за звичайну
certificate.mark.limit_above_vehicle: Норма вища за звичайну
certificate.mark.exempt_despite_facts: Звільнення під сумнівом
certificate.mark.check_failed: Димомір не пройшов перевірку
certificate.mark.particulates_not_judged: Тверді частинки не оцінено
certificate.caution.limit_above_class: "Застосована норма м’якша за {class_limit} м⁻¹, звичайну для таких транспортних засобів."
certificate.caution.limit_above_vehicle: "Застосована норма м’якша за {usual}, яку дали б самі дані про цей транспортний засіб."
certificate.caution.exempt_despite_facts: "Транспортний засіб записано як такий, що не підлягає перевірці, але інші дані про нього дали б норму {usual}."
certificate.caution.check_failed: Перед цим випробуванням димомір не пройшов останню перевірку точності, тож результат може бути хибним.
certificate.caution.particulates_not_judged: Масу твердих частинок не оцінено. Висновок стосується лише наведених тут значень.
certificate.caution.atmosphere_not_checked: Не повністю перевірено, чи температура й тиск повітря були придатні для випробування.
certificate.at_most: "Норма: не більше {limit}"
certificate.below: "Норма: менше ніж {limit}"
certificate.limit_from: "Джерело норми: {sources}."
certificate.means_pass: Результат у межах норми.
certificate.means_fail: Результат не відповідає нормі.
certificate.means_conditional_pass: Результат у межах норми, але так близько до неї, що справжнє значення може її перевищувати.
certificate.means_conditional_fail: Результат перевищує норму, але так мало, що справжнє значення може бути в її межах.
certificate.means_measured: Норму не застосовано, тож висновку про відповідність немає.
certificate.means_no_result: Це випробування не дало результату, тож висновку про відповідність немає.
certificate.means_annulled: Це випробування відкликано, і воно нічого не засвідчує про автомобіль.
certificate.rule_simple: З нормою порівнюють сам результат.
certificate.rule_guarded: Для відповідності в норму має вкладатися результат разом із невизначеністю.
certificate.rule_guarded-rejection: Для невідповідності результат має перевищити норму більше ніж на невизначеність.
certificate.rule_non-binary: Результат, ближчий до норми, ніж його невизначеність, дістає умовний висновок.
certificate.more_amendments: "Усього виправлень: {count}. Їх перелічено в повному протоколі."
certificate.explained: "Число після ± є невизначеністю: справжнє значення дуже ймовірно відрізняється від результату не більше ніж на неї. Результати стосуються лише цього автомобіля в стані на час випробування. Кожен QR-код містить відбиток опечатаного запису випробування, збіг із яким може показати станція. Вона ж має повний протокол випробування."
