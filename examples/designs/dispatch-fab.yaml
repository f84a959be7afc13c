# Six lots visit each of two tools twice. Which lot should a free tool take?
route:
  - { tool: A, hours: 1 }
  - { tool: B, hours: 3 }
  - { tool: A, hours: 4 }
  - { tool: B, hours: 2 }
lots: 6
