modbus_exception: "{instrument}: пристрій відмовляється читати адресу {address}, виняток Modbus {exception}. Звірте `address`, `function` і `type` з його настановою; адреси лічать від 0."
obd_no_data: "{instrument}: адаптер відповідає {answer}, отже автомобіль не відповідає. Увімкніть запалювання та перевірте роз'єм OBD."
