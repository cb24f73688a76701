$greeted = 'a global var'
undef
