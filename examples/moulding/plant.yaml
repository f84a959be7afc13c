id: moulding
timeZone: Europe/Berlin
start: 2026-04-13T06:00
actuals: assumed
pieces: whole

calendar:
  shifts:
    - { id: day, from: '06:00', to: '14:00', days: [mon, tue, wed, thu, fri], breaks: [{ from: '10:00', to: '10:30' }] }

skills:
  - { id: moulding }
  - { id: assembly }

workers:
  - { id: w1, skills: { moulding: 1 } }
  - { id: w2, skills: { assembly: 1 } }
  - { id: w3, skills: { assembly: 1 } }

machines:
  - { id: press, setUpFor: black, changeovers: [{ from: black, to: white, hours: 1.5 }] }

materials:
  - { id: black-lid, holdingCost: 0.01 }
  - { id: white-lid, holdingCost: 0.01 }
  - { id: bin, holdingCost: 0.1 }

operations:
  - { id: mould-black, family: black, skill: moulding, machines: [press], rate: 100, setupHours: 0.5, outputs: { black-lid: 1 } }
  - { id: mould-white, family: white, skill: moulding, machines: [press], rate: 100, setupHours: 0.5, outputs: { white-lid: 1 } }
  - { id: build-bin, skill: assembly, operators: 2, rate: 20, inputs: { black-lid: 1 }, outputs: { bin: 1 } }
