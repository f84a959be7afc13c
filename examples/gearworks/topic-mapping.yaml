# The machines of gearworks publish to factory/PLANT/CONTROLLER/state and factory/PLANT/CONTROLLER/count.
timeZone: Europe/Berlin

tables:
  machines: { PLC-01: lathe-1, PLC-02: lathe-2 }

rules:
  - mqtt: factory/+plant/+plc/state
    when: { value.state: [FAULT, ESTOP] }
    signal: $plc
    event:
      type: machine.failed
      subject: $plant
      time: $value.ts
      data:
        machine: $plc|machines
        reason: $value.alarm?

  - mqtt: factory/+plant/+plc/state
    when: { value.state: [RUNNING, IDLE] }
    signal: $plc
    event:
      type: machine.repaired
      subject: $plant
      time: $value.ts
      data:
        machine: $plc|machines

  - mqtt: factory/+plant/+plc/state
    when: { value.state: WARMING }
    ignore: true

  - mqtt: factory/+plant/+plc/count
    event:
      type: production.reported
      subject: $plant
      time: $value.ts
      data:
        operation: $value.program
        quantity: $value.good
        scrap: $value.bad?
        machine: $plc|machines
