# Дані про транспортний засіб і норма, яку вони визначають.
facts_missing: "Для методики {profile} бракує даних про транспортний засіб. Укажіть {options}."
registered_in_future: "Дата першої реєстрації {date} ще не настала. Перевірте рік."
model_year_in_future: "Модельний рік {year} ще не настав. Перевірте його."
registered_value_slip: "Зареєстроване значення {value} лежить поза межами {least}-{most}. Перевірте одиницю та десятковий знак."
registered_value_not_used: "Зареєстроване значення {value} не використано: за методикою {profile} воно не визначає норми."
vehicle_exempt: Для транспортного засобу такого віку чи виду методика не встановлює норми.
limit_above_vehicle: "Норма {limit} вища за {usual}, яку дали б самі дані про транспортний засіб. Звірте її з табличкою або свідоцтвом про реєстрацію."
exempt_despite_facts: "Цей клас не підлягає перевірці, але інші дані про транспортний засіб дали б норму {usual}. Перевірте клас."
model_year_not_used: "Методика {profile} враховує дату першої реєстрації, а не модельний рік. Для новішого транспортного засобу норма нижча: укажіть --first-registered."
air_may_be_fahrenheit: "Температура повітря {air_c} °C змінила б результат і, найімовірніше, подана у °F. Якщо так, укажіть --ambient-c {meant}."
report.boundary_strict: Проте за цією методикою результат, що лежить точно на такій межі, вважають вищим за неї.
report.limit_strict: Результат має бути меншим за норму, а не рівним їй.
report.chosen_by: "Визначено за даними: {facts}."
report.allowance: "{source}, з допуском {allowance}"
console.field.registered_value: Зареєстроване значення
console.field.registered_value.smoke: Значення на табличці чи у свідоцтві, м⁻¹
console.field.registered_value.noise: Зареєстрований рівень, дБ
console.field.first_registered: Перша реєстрація
console.field.model_year: Модельний рік двигуна
console.field.power_kw: Номінальна потужність, кВт
console.field.category: Категорія
console.field.automatic: Автоматична коробка передач
console.field.altitude_m: Висота над рівнем моря, м
console.field.target_rpm: Установлена частота обертання, об/хв
engine.automatic: автоматична коробка передач
engine.category: "категорія {value}"
engine.model_year: "модельний рік {value}"
engine.first_registered: "перша реєстрація {value}"
engine.power_kw: "потужність {value}"
engine.target_rpm: "випробувальна частота {value}"
engine.altitude_m: "висота {value}"
engine.registered_value: "зареєстроване значення {value}"

# `sootline profiles`
profiles.default: "{name} (типова)"
profiles.evidence: "Підстава: {level}. {source}."
profiles.evidence.legal-text: текст правового акта
profiles.evidence.other-law: інший акт, що запроваджує цей метод
profiles.evidence.secondary: вторинні джерела
profiles.evidence.unstated: нормативного акта не названо
profiles.unverified: "Не перевірено: {keys}"
profiles.facts: "Використовує: {options}"
profiles.classes: "--class: {classes}"
profiles.choose: Методику обирають параметром --profile. З --json видно й налаштування, які обрали ми самі.
