template: true
