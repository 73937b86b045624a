"""The daemon: lanes that run unattended, and the HTTP, Modbus and MQTT interfaces to them."""
