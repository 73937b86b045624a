role: tachometer
exchanges:
  - {reply: "33 30 30 30 0D", readings: {rpm: 3000}}
  - {reply_text: "0750\r", readings: {rpm: 750}}
  - {reply_text: " 750\r", readings: {rpm: 750}}
  - {reply_text: "750 \r", readings: {rpm: 750}}
  - {reply_text: "000\r"}
  - {reply_text: "7 50\r"}
