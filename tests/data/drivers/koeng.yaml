role: smoke
exchanges:
  - {reply: "1B 30 30 30 2E 30 20 30 30 2E 30 30 20 2D 2D 2D 2D 2D 20 2D 2D 2D 20 2D 2D 2D 0D", readings: {n: 0, k: 0}}
  - {reply_text: "\e050.0 01.61 03000 --- 080\r", readings: {n: 50.0, k: 1.61, rpm: 3000, oil_c: 80}}
  - {reply_text: "\e 50.0  1.61  3000 ---  80\r", readings: {n: 50.0, k: 1.61, rpm: 3000, oil_c: 80}}
  - {reply_text: "\e----- ----- 00750 --- ---\r", readings: {rpm: 750}}
  - {reply_text: "\e050.0 07.61 03000 --- 080\r"}
