# Ukrainian. It was not reviewed by a native speaker.

# Що `replay` пише під результатом.
replay.identical: Відтворений результат збігається зі збереженим.
replay.differs: "Відтворений результат відрізняється від збереженого:"
replay.more_differences: "та ще {count}"
replay.rejudged: "Оцінено повторно з іншими налаштуваннями. Запис не змінено; висновок у ньому: {verdict}."
replay.cut: Запис обірвано, у ньому немає результату для порівняння.
replay.recorded_as: "Збережено як {path}"
