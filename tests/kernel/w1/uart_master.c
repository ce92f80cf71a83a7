/*
 * A 1-Wire master for the guest's kernel. It hands each reset and time slot to the host through the third
 * UART, and bridge.rs answers from the simulated chips. Keep the 8250 driver off that UART with
 * 8250.nr_uarts=2.
 */
#include <linux/delay.h>
#include <linux/io.h>
#include <linux/module.h>
#include <linux/sched.h>
#include <linux/serial_reg.h>
#include <linux/w1.h>

#define UART 0x3e8

static bool spare;
module_param(spare, bool, 0);
MODULE_PARM_DESC(spare, "Add a second master, which has no chips but always reports a presence");

static int pull_up_millis;

static void wait_for(u8 status)
{
	while (!(inb(UART + UART_LSR) & status))
		cond_resched();
}

static void tell(u8 code)
{
	wait_for(UART_LSR_THRE);
	outb(code, UART + UART_TX);
}

/* Returns the line's level. */
static u8 ask(u8 code)
{
	tell(code);
	wait_for(UART_LSR_DR);
	return inb(UART + UART_RX);
}

static u8 reset_bus(void *unused)
{
	return ask('R');
}

static u8 touch_bit(void *unused, u8 bit)
{
	if (bit)
		return ask('1');
	tell('0');
	return 0;
}

/* The kernel calls this with a time before the last slot of a byte, and with 0 after it. */
static u8 set_pullup(void *unused, int millis)
{
	if (!millis)
		msleep(pull_up_millis);
	tell(millis ? 'P' : 'E');
	pull_up_millis = millis;
	return 0;
}

static u8 reset_spare(void *unused)
{
	return 0;
}

static u8 touch_spare(void *unused, u8 bit)
{
	return bit;
}

static struct w1_bus_master master = { .reset_bus = reset_bus, .touch_bit = touch_bit, .set_pullup = set_pullup };
static struct w1_bus_master spare_master = { .reset_bus = reset_spare, .touch_bit = touch_spare };

static int __init add_masters(void)
{
	int error;

	outb(UART_LCR_WLEN8, UART + UART_LCR);
	error = w1_add_master_device(&master);
	if (error || !spare)
		return error;
	error = w1_add_master_device(&spare_master);
	if (error)
		w1_remove_master_device(&master);
	return error;
}

static void __exit remove_masters(void)
{
	if (spare)
		w1_remove_master_device(&spare_master);
	w1_remove_master_device(&master);
}

module_init(add_masters);
module_exit(remove_masters);
/* The kernel's build insists on this tag. */
MODULE_LICENSE("unspecified");
