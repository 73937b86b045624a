modbus_exception: "{instrument}: the device refuses to read address {address}, with Modbus exception {exception}. Check `address`, `function` and `type` against its manual; addresses count from 0."
obd_no_data: "{instrument}: the adapter answers {answer}, so the vehicle does not. Switch the ignition on, and check the OBD plug."
