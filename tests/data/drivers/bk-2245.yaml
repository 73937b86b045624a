role: sound
exchanges:
  - send_text: "GET /webxi/Applications/SLM/State HTTP/1.1\r\nHost: meter\r\n\r\n"
    reply_text: "HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\n\"Running\""
  - send_text: "GET /webxi/applications/SLM/Outputs/LAF HTTP/1.1\r\nHost: meter\r\n\r\n"
    reply_text: "HTTP/1.1 200 OK\r\nContent-Length: 4\r\n\r\n8412"
    readings: {level_db: 84.12}
  - send_text: "GET /webxi/applications/SLM/Outputs/LAF HTTP/1.1\r\nHost: meter\r\n\r\n"
    reply_text: "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n2\r\n53\r\n2\r\n80\r\n0\r\n\r\n"
    readings: {level_db: 53.8}
  - send_text: "GET /webxi/applications/SLM/Outputs/LAF HTTP/1.1\r\nHost: meter\r\n\r\n"
    reply_text: "HTTP/1.0 200 OK\r\n\r\n10150\x04"
    readings: {level_db: 101.5}
